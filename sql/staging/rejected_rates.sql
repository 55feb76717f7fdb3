-- One row is a rejected row of the inputs without which a carrier's leg may get a wrong price, rather than none.
-- A null origin or destination stands for any. Rejected surcharges are not here, as they withhold the price.
-- valid_from and valid_to are the days on which the row matters.
with zones_in_use as (
    select distinct carrier, zone
    from (select carrier, unnest([origin, destination]) as zone from raw.tariffs where carrier is not null)
    where zone in (select zone from raw.zones)
),

-- Any place may be the one that the row was meant to put in its zone. A zone that could not be read may be any.
zone_rows as (
    select
        'zones' as table_name,
        zones_in_use.carrier,
        rejected.origin,
        null::varchar as destination,
        rejected.file,
        rejected.line
    from raw.zones as rejected
    join zones_in_use
        on coalesce(rejected.zone = zones_in_use.zone, true)
        and coalesce(rejected.carrier = zones_in_use.carrier, true)
    where rejected.rejection is not null
),

-- Such a row would have shut out its carrier's rates for general goods, or for a wider zone.
freight_rows as (
    select
        'tariffs' as table_name,
        carrier,
        if(origin in (select zone from zones_in_use), null, origin) as origin,
        if(destination in (select zone from zones_in_use), null, destination) as destination,
        file,
        line,
        valid_from,
        valid_to
    from raw.tariffs as rejected
    where rejection is not null
        and charge = 'freight'
        and carrier is not null
        and rejected.origin is not null
        and rejected.destination is not null
        and (commodity is not null or carrier in (select carrier from zones_in_use))
),

-- An end that is not a listed location may be the very fault, so it may stand for any.
rejected_distances as (
    select
        if(origin in (select location from raw.locations) or not exists (from raw.locations), origin, null) as origin,
        if(destination in (select location from raw.locations) or not exists (from raw.locations), destination, null)
            as destination,
        file,
        line
    from raw.distances
    where rejection is not null
),

-- A distance serves its reverse too, unless that has a row of its own.
legs_without_distance as (
    select legs.*
    from (
        from rejected_distances
        union
        select destination, origin, file, line
        from rejected_distances
        anti join clean.distances using (origin, destination)
    ) as legs
    anti join clean.distances using (origin, destination)
),

tariffs_by_distance as (
    select distinct
        carrier,
        if(origin in (select zone from zones_in_use), null, origin) as origin,
        if(destination in (select zone from zones_in_use), null, destination) as destination,
        valid_from,
        valid_to
    from clean.tariffs
    where basis in ('km', 'mile') or min_km > 0 or max_km is not null
),

distance_rows as (
    select
        'distances' as table_name,
        tariff.carrier,
        coalesce(leg.origin, tariff.origin) as origin,
        coalesce(leg.destination, tariff.destination) as destination,
        leg.file,
        leg.line,
        tariff.valid_from,
        tariff.valid_to
    from legs_without_distance as leg
    join tariffs_by_distance as tariff
        on coalesce(leg.origin = tariff.origin, true)
        and coalesce(leg.destination = tariff.destination, true)
)

from zone_rows
union by name
from freight_rows
union by name
from distance_rows
