-- One row is the orders of a month on one lane with one main carrier. Add rows up for any one of the three.
-- The rows add up to latest_plans: orders to its rows, and planned_cost and saving to its columns of those names.
create table savings (
    scenario varchar, -- The scenario
    month date, -- The first day of the month of the orders
    origin varchar, -- Where they start
    destination varchar, -- Where they end
    carrier varchar, -- The carrier of their dearest leg, vehicle or boxes, where there is one
    orders integer, -- Orders, each counted once, but for cancelled ones
    unplanned_orders integer, -- Those with no plan
    planned_cost decimal(18, 2), -- The cost of all plans, in the workspace currency
    compared_orders integer, -- Orders with both a whole plan and an actual cost
    compared_planned_cost decimal(18, 2), -- Their planned cost, in the workspace currency
    actual_cost decimal(18, 2), -- What was paid for them, in the workspace currency
    saving decimal(18, 2), -- actual_cost less compared_planned_cost, in the workspace currency
    currency varchar, -- The workspace currency
    uncosted_orders integer, -- Orders that no cost here covers, for a missing exchange rate or a cancelled line
    not_compared varchar -- Why some orders are not among compared_orders. A semicolon separates several reasons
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
    as_money(sum(plan.planned_cost)) as planned_cost,
    -- An order has a saving only if it has both a whole plan and an actual cost, so these compare like with like.
    count(plan.saving) as compared_orders,
    as_money(sum(plan.planned_cost) filter (plan.saving is not null)) as compared_planned_cost,
    as_money(sum(plan.actual_cost) filter (plan.saving is not null)) as actual_cost,
    as_money(sum(plan.saving)) as saving,
    currency,
    count(not_costed) as uncosted_orders,
    array_to_string(list_sort(list(distinct plan.not_compared) filter (plan.saving is null)), '; ') as not_compared
from counted_orders as plan
group by all
order by all;
