-- One row is a location whose zones or distances the day's prices may depend on.
-- There are no rows unless the workspace has zones, or tariffs that depend on distance.
with mentions as (
    select location, is_hub from staging.rated_places
    union all
    select unnest([origin, destination]), false from lines where exists (from staging.rated_places)
)

select
    location,
    bool_or(is_hub) and not list_contains(getvariable('close.locations'), location) as is_hub,
    any_value(listed.location) is not null as is_listed,
    any_value(country) as country,
    any_value(postcode) as postcode,
    any_value(latitude)::double as latitude,
    any_value(longitude)::double as longitude,
    coalesce(any_value(timezone), getvariable('timezone')) as timezone
from mentions
left join clean.locations as listed using (location)
where location is not null
group by location
order by location
