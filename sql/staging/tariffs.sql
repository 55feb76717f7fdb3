-- One row is a tariff, with its transit time in minutes. A rejected surcharge is here too, to withhold its prices.
-- is_service marks freight between two locations, with a transit time, that prices no timetable row: it is an on-demand
-- service of its own. is_zone_service marks such freight with a zone, whose legs depend on the orders.
-- A rejected timetable row counts here, or a typing error would turn a weekly ship into a daily one.
with timetable_rows as (
    select distinct
        carrier,
        origin,
        destination,
        mode,
        service,
        rejection is not null as is_rejected,
        round(transit_hours::decimal(24, 6) * 60) as minutes
    from raw.timetables
),

freight as (
    from clean.tariffs
    where charge = 'freight'
),

accepted as (
    select *
    from timetable_rows
    where not is_rejected
),

-- A location that no tariff has may be the very fault for which the row was rejected. It becomes null, meaning any.
rejected as (
    select distinct
        carrier,
        case when origin in (select origin from freight) then origin end as origin,
        case when destination in (select destination from freight) then destination end as destination
    from timetable_rows
    where is_rejected
        and (carrier is null or carrier in (select carrier from freight))
),

zone_names as (
    select distinct carrier, zone
    from clean.zones
),

-- A rejected surcharge with no carrier may be any carrier's.
usable_rows as (
    from raw.tariffs
    where (rejection is null or charge <> 'freight') and carrier is not null
    union all
    select surcharge.* replace (carriers.carrier as carrier)
    from raw.tariffs as surcharge
    cross join (select distinct carrier from freight) as carriers
    where surcharge.charge <> 'freight' and surcharge.carrier is null
),

tariffs as (
    select
        * exclude (rejection) replace (
            -- A workspace whose products name no commodity has only general goods.
            case when exists (from clean.products where commodity is not null) then commodity end as commodity
        ),
        rejection is not null as is_rejected,
        round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
        charge = 'freight' and transit_hours is not null as is_timed_freight,
        exists (from zone_names where zone = tariff.origin and coalesce(zone_names.carrier = tariff.carrier, true))
            or exists (
                from zone_names
                where zone = tariff.destination and coalesce(zone_names.carrier = tariff.carrier, true)
            ) as has_zone
    from usable_rows as tariff
)

select
    tariffs.* exclude (is_timed_freight, has_zone),
    -- Tariffs that differ only in price and dates share a number.
    dense_rank() over (
        order by
            carrier, origin, destination, mode, service, minutes, basis,
            charge, commodity, equipment, coalesce(included, 0), coalesce(per, 1),
            coalesce(min_kg, 0), max_kg, coalesce(min_pallets, 0), max_pallets, coalesce(min_km, 0), max_km,
            volumetric_divisor, dim_factor, kg_per_cbm, coalesce(min_kg_per_pallet, 0), round_kg, round_cm,
            pallets_per_trip, kg_per_trip, cbm_per_trip
    ) as terms_number,
    is_timed_freight and has_zone as is_zone_service,
    (
        is_timed_freight
        and not has_zone
        and not exists (
            from accepted
            where (accepted.carrier, accepted.origin, accepted.destination, accepted.minutes)
                    = (tariffs.carrier, tariffs.origin, tariffs.destination, tariffs.minutes)
                and (tariffs.mode is null or tariffs.mode = accepted.mode)
                and (tariffs.service is null or tariffs.service = accepted.service)
        )
        -- A rejected row may be this tariff's if one of its ends matches, and nothing that is known of it differs.
        and not exists (
            from rejected
            where (rejected.origin = tariffs.origin or rejected.destination = tariffs.destination)
                and coalesce(rejected.carrier = tariffs.carrier, true)
                and coalesce(rejected.origin = tariffs.origin, true)
                and coalesce(rejected.destination = tariffs.destination, true)
        )
    ) as is_service,
    -- This says whether the tariff's lane has a timetable row, whatever its transit time.
    exists (
        from accepted
        where (accepted.carrier, accepted.origin, accepted.destination)
                = (tariffs.carrier, tariffs.origin, tariffs.destination)
            and (tariffs.mode is null or tariffs.mode = accepted.mode)
            and (tariffs.service is null or tariffs.service = accepted.service)
    ) as is_timetabled
from tariffs
