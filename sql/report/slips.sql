-- One row is a run of boxes that are packed alike, for the dearest parcel orders.
with shown as (from plans where boxes > 0 order by planned_cost desc, order_id limit getvariable('most'))

select
    order_id, p.plan_date, p.destination, p.due_date, p.planned_cost, p.actual_cost, min(box_number) as first, max(box_number) as last,
    box, size_cm, product, units, gross_kg, carrier, sum(cost) as cost
from packing_plans
join shown as p using (run_id, order_id)
group by all
order by p.planned_cost desc, order_id, first
limit 20 * getvariable('most')
