-- One row is a route order that is shown: the late ones first, then the dearest.
select run_id, order_id, plan_date, origin, destination, due_date, planned_cost, frontier_complete
from plans as p
join (select run_id, subject as order_id, frontier_complete from solves where job = 'route') using (run_id, order_id)
where handling = 'route' and status = 'planned'
order by on_time is false desc, planned_cost desc, order_id
limit getvariable('most')
