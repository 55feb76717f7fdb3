-- One row is an unplanned order that is shown.
select order_id, plan_date, reason, count(*) over () as total
from plans
where reason is not null
order by due_date nulls last, order_id
limit getvariable('most')
