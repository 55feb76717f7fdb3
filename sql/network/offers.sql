-- One row is a tariff that prices a service, with the scenario's factor applied.
select
    s.number, t.basis,
    (t.rate::decimal(38, 6) * factor('rates', s.carrier, s.mode))::decimal(24, 6) as rate,
    (t.minimum_charge::decimal(38, 6) * factor('rates', s.carrier, s.mode))::decimal(24, 6) as minimum_charge,
    t.min_kg, t.max_kg, t.volumetric_divisor, t.pallets_per_trip, t.exchange_rate
from services as s
join tariffs as t using (carrier, origin, destination)
where t.exchange_rate is not null
    and (t.mode is null or t.mode = s.mode)
    and (t.service is null or t.service = s.service)
    and (t.minutes is null or t.minutes = s.minutes)
order by all
