-- One row is a service that the timetables list, on any date. A tariff with a zone does not run on demand beside it.
-- A rejected row counts too, or a typing error would turn a weekly ship into a daily one. Its end that is not a listed
-- location may be that very error, so it becomes null, meaning any.
with listed as (
    select location from clean.locations where line is not null
)

select distinct
    carrier,
    case when rejection is null or origin in (from listed) or not exists (from listed) then origin end as origin,
    case
        when rejection is null or destination in (from listed) or not exists (from listed) then destination
    end as destination,
    mode,
    service,
    round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
    rejection is not null as is_rejected
from raw.timetables
where exists (from clean.zones)
