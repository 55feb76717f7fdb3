-- One row is an order in a scenario, counted once, by its latest plan that holds all its lines. Cancelled orders are left out.
-- The rows of a scenario add up to its orders that were planned on any date, less those that were cancelled.
create table latest_plans (
    plan_date date, -- The day of that plan
    scenario varchar, -- The scenario
    run_id varchar, -- The row of runs that made the plan
    order_id varchar, -- The order
    month date, -- The first day of the month of the order
    handling varchar, -- route, parcel, flow or pickup
    status varchar, -- planned or unplanned
    origin varchar, -- Where it starts
    destination varchar, -- Where it ends
    main_carrier varchar, -- The carrier of the dearest leg, vehicle or boxes
    planned_cost decimal(18, 2), -- The cost of the recommended plan, in the workspace currency
    actual_cost decimal(18, 2), -- What was paid, in the workspace currency
    saving decimal(18, 2), -- actual_cost less planned_cost, in the workspace currency
    currency varchar, -- The workspace currency, which is that of the last run. Earlier plans are converted to it
    not_compared varchar -- Why it has no saving
);

.read totals/definitions.sql

-- The marts that follow read this too, for each plan's cost_rate and not_costed.
create or replace temp table counted_orders as
select
    * exclude (reason, path, carriers, fit),
    date_trunc('month', order_date)::date as month
from counted_plans('runs');

insert into latest_plans
select
    plan_date,
    scenario,
    run_id,
    order_id,
    month,
    handling,
    status,
    origin,
    destination,
    main_carrier,
    planned_cost,
    actual_cost,
    saving,
    currency,
    not_compared
from counted_orders;
