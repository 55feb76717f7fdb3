-- One row is a transfer at a location that some service leaves.
select location, from_mode, to_mode, cost, round(handling_hours::decimal(24, 6) * 60)::bigint as handling_minutes
from clean.transfers
where location in (select origin from services)
order by all
