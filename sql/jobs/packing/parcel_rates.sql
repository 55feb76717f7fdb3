-- One row is a parcel tariff that is in force on the plan date, and that the scenario does not close.
select
    origin,
    destination,
    carrier,
    basis,
    min_kg,
    max_kg,
    volumetric_divisor,
    pallets_per_trip,
    currency,
    minutes,
    -- The scenario's factor scales both amounts. They are widened first, so that the product cannot overflow.
    (rate::decimal(38, 6) * factor('rates', carrier, mode))::decimal(24, 6) as rate,
    (minimum_charge::decimal(38, 6) * factor('rates', carrier, mode))::decimal(24, 6) as minimum_charge,
    exchange_rate
from tariffs
where mode = 'parcel'
    and not is_closed(carrier, mode, origin, destination, null)
order by all
