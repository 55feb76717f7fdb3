-- One row is a location with coordinates that a map may need.
with named as (
    select unnest([origin, destination]) from shown_legs
    union select unnest([origin, destination]) from flow_legs
    union select unnest([origin, destination]) from import_lanes
    union select unnest([origin, destination]) from site_origins
    union select unnest([depot, destination] || stops) from pickup_trips
)

select location, latitude, longitude from locations where location in (from named) and latitude + longitude is not null
