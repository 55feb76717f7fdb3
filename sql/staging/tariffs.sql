-- One row is a tariff. One with a transit time that prices no timetable row is a service of its own.
-- A rejected timetable row counts here, or a typing error would turn a weekly ship into a daily one.
with lanes as (
    select distinct
        carrier, origin, destination, mode, service, rejection is not null as rejected,
        round(transit_hours::decimal(24, 6) * 60) as minutes
    from raw.timetables
),

sound as (select * from lanes where not rejected),

-- A location that no tariff has may be the very fault, so it stands for any.
rejected as (
    select distinct
        carrier,
        case when origin in (select origin from clean.tariffs) then origin end as origin,
        case when destination in (select destination from clean.tariffs) then destination end as destination
    from lanes
    where rejected and (carrier is null or carrier in (select carrier from clean.tariffs))
),

tariffs as (
    select
        * replace (
            if(basis in ('lb', 'cwt'), 'kg', basis) as basis,
            if(basis in ('lb', 'cwt'), (rate / if(basis = 'lb', 0.45359237, 45.359237))::decimal(20, 6), rate) as rate
        ),
        round(transit_hours::decimal(24, 6) * 60)::bigint as minutes
    from clean.tariffs
)

select
    t.* exclude (file, line),
    t.minutes is not null
    and not exists (
        from sound as l
        where (l.carrier, l.origin, l.destination, l.minutes) = (t.carrier, t.origin, t.destination, t.minutes)
            and (t.mode is null or t.mode = l.mode) and (t.service is null or t.service = l.service)
    )
    and not exists (
        from rejected as l
        where (l.origin = t.origin or l.destination = t.destination) and coalesce(l.carrier = t.carrier, true)
            and coalesce(l.origin = t.origin, true) and coalesce(l.destination = t.destination, true)
    ) as is_service,
    exists (
        from sound as l
        where (l.carrier, l.origin, l.destination) = (t.carrier, t.origin, t.destination)
            and (t.mode is null or t.mode = l.mode) and (t.service is null or t.service = l.service)
    ) as is_timetabled
from tariffs as t
