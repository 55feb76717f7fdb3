-- One row is a location with coordinates that the scenario leaves open.
select
    location,
    latitude::double as latitude,
    longitude::double as longitude
from clean.locations
where latitude is not null
    and longitude is not null
    and not list_contains(getvariable('close.locations'), location)
    -- With no history there is nothing to site a centre by, and an empty table tells the job so.
    and exists (from order_history)
order by all
