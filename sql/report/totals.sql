-- One row is the orders of one handling.
select
    handling, count(*) as orders, count(reason) as unplanned, count(*) filter (not on_time) as late,
    sum(planned_cost) as planned_cost, count(saving) as compared,
    sum(actual_cost) filter (saving is not null) as paid, sum(saving) as saving
from plans
group by all
order by all
