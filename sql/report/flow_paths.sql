-- One row is one of the largest shipments at a point.
select point, order_id, product, path, crossings, quantity, hours, cost, count(*) over (partition by point) as total
from flow_shipments
semi join flow_points using (run_id, point)
qualify row_number() over (partition by point order by quantity desc, order_id, path) <= getvariable('most') // 5
order by point, quantity desc, order_id, path
