-- One row is one of the dearest bookings that are to be made next: those of the last import plan's earliest trips.
with earliest_trips as (
    select *
    from last_of(consolidation_trips)
    qualify period_start = min(period_start) over ()
)

select
    *,
    count(*) over () as rows_in_all
from earliest_trips
order by cost desc, origin, destination
-- The list stands among charts, so it is kept to a fifth of the limit.
limit getvariable('row_limit') // 5
