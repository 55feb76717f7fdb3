-- One row is a depot, plant or stop of a shown vehicle that can be put on the map.
select *
from places_with_coordinates
where location in (select unnest([depot, destination] || stops) from pickup_trips)
