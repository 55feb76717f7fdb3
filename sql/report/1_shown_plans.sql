-- One row is an order that was not cancelled, by its latest plan among the report's dates.
-- Other queries read it, and the page does not. Its money is in its own run's currency.
with plans as not materialized (
    select *
    from order_plans
    semi join shown_runs using (run_id)
    anti join (from plan_caveats where is_cancelled) using (run_id, order_id)
),

latest_dates as (
    select order_id, max(plan_date) as plan_date
    from plans
    group by order_id
)

select *
from plans
semi join latest_dates using (order_id, plan_date)
