-- One row is the cost and time of changing vehicles at a location. A null mode stands for any.
-- Freight can only change where some service leaves, so the other locations are left out, unless a service between
-- zones may leave them.
select
    location,
    from_mode,
    to_mode,
    cost,
    round(handling_hours::decimal(24, 6) * 60)::bigint as handling_minutes
from clean.transfers
where location in (select origin from services) or exists (from zone_services)
order by all
