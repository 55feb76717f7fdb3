-- One row is the orders of a month on one lane with one main carrier. Add rows up for any one of the three.
create table savings (
    scenario varchar, -- The scenario
    month date, -- The first day of the month of the orders
    origin varchar, -- Where they start
    destination varchar, -- Where they end
    carrier varchar, -- The carrier of their dearest leg, vehicle or boxes, where there is one
    orders integer, -- Orders, each counted once
    unplanned_orders integer, -- Those with no plan
    planned_cost decimal(18, 2), -- The cost of all plans, in the workspace currency
    compared_orders integer, -- Orders with both a plan and an actual cost
    compared_planned_cost decimal(18, 2), -- Their planned cost, in the workspace currency
    actual_cost decimal(18, 2), -- What was paid for them, in the workspace currency
    saving decimal(18, 2) -- actual_cost less compared_planned_cost, in the workspace currency
);

insert into savings
select
    scenario,
    month,
    origin,
    destination,
    main_carrier as carrier,
    count(*) as orders,
    count(*) filter (status = 'unplanned') as unplanned_orders,
    sum(planned_cost) as planned_cost,
    -- An order has a saving only if it has both a whole plan and an actual cost, so these compare like with like.
    count(latest_plans.saving) as compared_orders,
    sum(latest_plans.planned_cost) filter (latest_plans.saving is not null) as compared_planned_cost,
    sum(latest_plans.actual_cost) filter (latest_plans.saving is not null) as actual_cost,
    sum(latest_plans.saving) as saving
from latest_plans
group by all
order by all;
