select order_id, leg, l.carrier, l.origin, l.destination, l.departs_local, l.freight_cost
from route_frontier as f
join route_legs as l using (run_id, order_id, point)
where f.recommended and f.scenario = 'base'
    and f.plan_date = (select max(plan_date) from runs where scenario = 'base')
order by order_id, leg
