-- One row is a rejected row of the inputs without which a carrier's leg may get a wrong price, rather than none.
-- A null origin or destination stands for any. Rejected surcharges are not here, as they withhold the price.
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
        line
    from raw.tariffs as rejected
    where rejection is not null
        and charge = 'freight'
        and carrier is not null
        and rejected.origin is not null
        and rejected.destination is not null
        and (commodity is not null or carrier in (select carrier from zones_in_use))
        and coalesce(valid_from <= getvariable('plan_date'), true)
        and coalesce(valid_to >= getvariable('plan_date'), true)
)

from zone_rows
union
from freight_rows
order by all
