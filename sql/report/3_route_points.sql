-- One row is a point that is shown. A long frontier is thinned to about thirty, with its ends and its recommended one.
select order_id, run_id, point, cost, hours, arrives_local, path, modes, on_time, recommended, count(*) over own as points
from route_frontier
semi join route_orders using (run_id, order_id)
window own as (partition by order_id)
qualify recommended or point = points or (point - 1) % ceil(points / 30) = 0
order by order_id, point
