-- One row is an order, by its latest plan among the report's dates.
from order_plans
semi join shown_runs using (run_id)
qualify plan_date = max(plan_date) over (partition by order_id)
