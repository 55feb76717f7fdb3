-- One row is a tariff that prices a service, with the scenario's factor applied.
select
    services.number,
    tariffs.basis,
    scaled(tariffs.rate, factor('rates', services.carrier, services.mode)) as rate,
    scaled(tariffs.minimum_charge, factor('rates', services.carrier, services.mode)) as minimum_charge,
    tariffs.min_kg,
    tariffs.max_kg,
    tariffs.volumetric_divisor,
    tariffs.pallets_per_trip,
    tariffs.exchange_rate
from services
join tariffs using (carrier, origin, destination)
-- A tariff in a currency with no exchange rate cannot be compared with the others, so it is left out.
where tariffs.exchange_rate is not null
    -- A tariff that leaves its mode, service or transit time blank applies to any.
    and (tariffs.mode is null or tariffs.mode = services.mode)
    and (tariffs.service is null or tariffs.service = services.service)
    and (tariffs.minutes is null or tariffs.minutes = services.minutes)
order by all
