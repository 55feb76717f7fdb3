-- One row is a leg of a point that the report shows.
select
    order_id,
    point,
    leg,
    origin,
    destination,
    carrier,
    mode,
    departs_local,
    arrives_local,
    wait_hours,
    border_hours,
    date_diff('minute', departs_at, arrives_at) / 60 as hours,
    transfer_cost,
    freight_cost + transfer_cost as cost
from route_legs
semi join route_points using (run_id, order_id, point)
order by order_id, point, leg
