-- One row is a depot, supplier or plant of the day's pickups, with its coordinates if they are known.
with places as (
    select depot as location from vehicles
    union select unnest([origin, destination]) from lines where handling = 'pickup'
)

select location, latitude::double as latitude, longitude::double as longitude
from places
left join clean.locations using (location)
where location is not null
order by all
