-- One row is a location with coordinates that is open, where there is a history to site a centre by.
select location, latitude::double as latitude, longitude::double as longitude
from clean.locations
where latitude is not null and longitude is not null and exists (from order_history)
    and not list_contains(getvariable('close.locations'), location)
order by all
