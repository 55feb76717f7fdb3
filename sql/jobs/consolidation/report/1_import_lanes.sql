-- One row is one of the busiest lanes of the last import plan.
select
    origin,
    destination,
    mode,
    sum(pallets) as quantity
from last_of(consolidation_trips)
group by all
order by quantity desc, origin, destination
limit getvariable('row_limit')
