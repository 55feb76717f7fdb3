-- One row is one of the unplanned orders that are due first.
select
    order_id,
    plan_date,
    reason,
    count(*) over () as rows_in_all
from shown_plans
where reason is not null
order by due_date nulls last, order_id
limit getvariable('row_limit')
