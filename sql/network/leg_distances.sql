-- One row is a given distance between two of the day's places.
select
    origin,
    destination,
    km
from clean.distances
where origin in (select location from places)
    and destination in (select location from places)
order by all
