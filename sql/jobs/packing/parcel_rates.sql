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
    scaled(rate, factor('rates', carrier, mode)) as rate,
    scaled(minimum_charge, factor('rates', carrier, mode)) as minimum_charge,
    exchange_rate
from tariffs
where mode = 'parcel'
    and not is_closed(carrier, mode, origin, destination, null)
order by all
