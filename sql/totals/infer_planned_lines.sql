-- Format 1 did not record which lines a run planned. They are taken to be those that the inputs have open on its date.
insert into main.planned_lines
select
    plan.plan_date,
    plan.run_id,
    plan.order_id,
    line.product,
    line.product_line,
    line.line_id,
    line.quantity,
    line.actual_cost
from results.order_plans as plan
join staging.order_lines as line using (order_id)
where plan.run_id not in (select run_id from main.planned_lines)
    and line.order_date <= plan.plan_date
    and (line.order_date = plan.plan_date or plan.plan_date < line.open_until)
