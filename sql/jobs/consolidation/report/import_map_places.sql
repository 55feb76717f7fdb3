-- One row is an end of a shown lane that can be put on the map.
select *
from places_with_coordinates
where location in (select unnest([origin, destination]) from import_lanes)
