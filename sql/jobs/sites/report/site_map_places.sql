-- One row is a shown origin or destination that can be put on the map.
select *
from places_with_coordinates
where location in (select unnest([origin, destination]) from site_origins)
