-- One row is an order, by its latest plan among the report's dates. Other queries read it, and the page does not.
select *
from order_plans
semi join shown_runs using (run_id)
qualify plan_date = max(plan_date) over (partition by order_id)
