select plan_date, order_id, point, cost, hours,
    (cost - lag(cost) over points) / (lag(hours) over points - hours) as cost_per_hour_saved
from route_frontier
where scenario = 'base'
window points as (partition by run_id, order_id order by point)
order by plan_date, order_id, point
