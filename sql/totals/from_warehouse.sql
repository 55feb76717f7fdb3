-- Lets the report's totals be taken from the warehouse, for the orders of shown_runs.

.read totals/caveats.sql

create temp view plans_of_shown_orders as
    select *
    from order_plans
    semi join (from order_plans semi join shown_runs using (run_id)) using (scenario, order_id);

create temp table plan_caveats as
from caveats_of('plans_of_shown_orders');

.read totals/definitions.sql
