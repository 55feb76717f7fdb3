-- One row is an order in a scenario, counted once, by its latest plan.
create table latest_plans (
    plan_date date, -- The day of its latest plan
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
    saving decimal(18, 2) -- actual_cost less planned_cost, in the workspace currency
);

insert into latest_plans
-- An open order is planned again on each date, and only the last of those plans counts.
with last_dates as (
    select
        scenario,
        order_id,
        max(plan_date) as plan_date
    from order_plans
    group by all
)

select
    plan_date,
    scenario,
    run_id,
    order_id,
    date_trunc('month', order_date) as month,
    handling,
    status,
    origin,
    destination,
    main_carrier,
    planned_cost,
    actual_cost,
    saving
from order_plans
semi join last_dates using (scenario, order_id, plan_date);
