-- One row is a point of a shown order's frontier. A long frontier is thinned, but keeps its recommended point.
select
    order_id,
    run_id,
    point,
    cost,
    spoilage_cost,
    hours,
    arrives_local,
    path,
    modes,
    on_time,
    recommended,
    count(*) over (partition by order_id) as points_in_all
from route_frontier
semi join route_orders using (run_id, order_id)
qualify recommended or survives_thinning(point, points_in_all)
order by order_id, point
