-- One row is a line of a packing slip: a run of boxes that are packed alike, for one of the dearest parcel orders.
with dearest_orders as (
    select *
    from shown_plans
    semi join priced_runs using (run_id)
    where boxes > 0
    order by planned_cost desc, order_id
    limit getvariable('row_limit')
)

select
    order_id,
    dearest_orders.plan_date,
    dearest_orders.destination,
    dearest_orders.due_date,
    dearest_orders.planned_cost,
    dearest_orders.actual_cost,
    min(box_number) as first_box,
    max(box_number) as last_box,
    box,
    size_cm,
    product,
    units,
    gross_kg,
    carrier,
    sum(cost) as cost
from packing_plans
join dearest_orders using (run_id, order_id)
group by all
order by dearest_orders.planned_cost desc, order_id, first_box
-- This leaves room for a mean of twenty lines on a slip.
limit 20 * getvariable('row_limit')
