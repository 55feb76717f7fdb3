-- One row is a location, other than the ends of orders, that a zone or a distance may have to be found for.
-- A hub is one that timetables or transfers name. Services between zones may call there on the way.
-- There are no rows unless the workspace has zones, or tariffs that depend on distance.
with mentions as (
    select unnest([origin, destination]) as location, true as is_hub from clean.timetables
    union all select location, true from clean.transfers
    union all select unnest([origin, destination]), false from clean.tariffs
    union all select location, false from clean.supplies
    union all select location, false from clean.facilities
    union all select location, false from clean.forecasts
    union all select location, false from clean.stock
)

select
    location,
    bool_or(is_hub) as is_hub
from mentions
where location is not null
    and (
        exists (from clean.zones)
        or exists (from clean.tariffs where basis in ('km', 'mile') or min_km > 0 or max_km is not null)
    )
group by location
