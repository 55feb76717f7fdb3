-- One row is a depot, supplier or plant of the day's pickups, with its coordinates if they are known.
with depots as (
    select depot as location
    from vehicles
),

suppliers_and_plants as (
    select unnest([origin, destination]) as location
    from lines
    where handling = 'pickup'
),

places as (
    select location from depots
    union
    select location from suppliers_and_plants
)

select
    location,
    latitude::double as latitude,
    longitude::double as longitude
from places
left join clean.locations using (location)
-- An order may lack its origin or its destination.
where location is not null
order by all
