-- One row is the orders of one handling, each counted once.
select
    handling,
    count(*) as orders,
    count(reason) as unplanned,
    count(*) filter (not on_time) as late,
    sum(planned_cost) as planned_cost,
    -- Only an order with both a whole plan and an actual cost has a saving.
    sum(actual_cost) filter (saving is not null) as paid,
    sum(saving) as saving,
    count(not_costed) as uncosted,
    min(not_costed) as not_costed
from counted_plans('shown_runs')
group by all
order by all
