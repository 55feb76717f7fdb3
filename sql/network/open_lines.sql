-- One row is an order line that is planned on the plan date.
-- A line is planned on its order date, and again on each later date while it is open.
select * exclude (open_until)
from staging.order_lines
where order_date = getvariable('plan_date')
    or (order_date < getvariable('plan_date') and getvariable('plan_date') < open_until)
order by order_id, product, product_line, quantity, actual_cost, weight_kg, volume_cbm, ready_at, due_date
