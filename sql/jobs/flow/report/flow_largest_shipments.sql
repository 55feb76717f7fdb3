-- One row is one of the largest shipments of a shown point.
select
    point,
    order_id,
    product,
    path,
    crossings,
    quantity,
    hours,
    cost,
    count(*) over (partition by point) as rows_in_all
from flow_shipments
semi join flow_points using (run_id, point)
-- Every point has a list of its own, so each gets only a fifth of the limit.
qualify row_number() over (
    partition by point
    order by quantity desc, order_id, path
) <= getvariable('row_limit') // 5
order by point, quantity desc, order_id, path
