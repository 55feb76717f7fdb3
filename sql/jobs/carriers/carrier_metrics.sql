-- One row is a carrier's measured value on one criterion.
select
    carrier,
    criterion,
    value::double as value,
    better
from clean.carrier_metrics
order by all
