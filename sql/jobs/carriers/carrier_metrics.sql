-- One row is a measurement of a carrier.
select carrier, criterion, value::double as value, better from clean.carrier_metrics order by all
