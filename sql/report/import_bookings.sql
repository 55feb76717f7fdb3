-- One row is one of the dearest bookings of the last import plan's first period with any.
select *, count(*) over () as total
from (from last_of(consolidation_trips) qualify period_start = min(period_start) over ())
order by cost desc, origin, destination
limit getvariable('most') // 5
