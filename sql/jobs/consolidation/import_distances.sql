-- One row is a given distance between two of the places of imports.
select origin, destination, km
from clean.distances
where origin in (select location from import_places)
    and destination in (select location from import_places)
order by all
