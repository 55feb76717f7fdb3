-- One row is an order that was not cancelled, by its latest plan among the report's dates.
-- Other queries read it, and the page does not. Its money is in its own run's currency.
select *
from order_plans
semi join shown_runs using (run_id)
anti join (from plan_caveats where is_cancelled) using (run_id, order_id)
qualify plan_date = max(plan_date) over (partition by order_id)
