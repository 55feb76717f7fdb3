-- One row is a given distance between two places of the day's pickups.
-- The job itself fills in a missing pair, from its reverse or from the coordinates.
select
    origin,
    destination,
    km::double as km
from clean.distances
where origin in (select location from pickup_places)
    and destination in (select location from pickup_places)
order by all
