-- One row is the orders of one handling.
select
    handling,
    count(*) as orders,
    count(reason) as unplanned,
    count(*) filter (not on_time) as late,
    sum(planned_cost) as planned_cost,
    -- Only an order with both a whole plan and an actual cost has a saving.
    sum(actual_cost) filter (saving is not null) as paid,
    sum(saving) as saving
from shown_plans
group by all
order by all
