-- One row is a location whose zones or distances the prices of imports may depend on. No order plays a part.
-- Services between zones may call at a hub on the way, and for imports a facility is one too.
select
    location,
    list_contains(getvariable('close.locations'), location) as is_closed,
    (rated.is_hub or location in (select location from facilities)) and not is_closed as is_hub,
    listed.location is not null as is_listed,
    country,
    postcode,
    latitude::double as latitude,
    longitude::double as longitude
from staging.rated_places as rated
left join clean.locations as listed using (location)
order by location
