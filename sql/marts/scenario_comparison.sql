-- One row is an order on a plan date in a scenario, beside the same order in base.
create table scenario_comparison (
    plan_date date, -- A day that was planned in both
    scenario varchar, -- The scenario
    order_id varchar, -- The order
    is_latest boolean, -- Whether this is the order's last such day. Filter on it to count each order once
    base_status varchar, -- planned or unplanned, in base
    status varchar, -- planned or unplanned, in the scenario
    base_cost decimal(18, 2), -- The planned cost in base, in the workspace currency
    planned_cost decimal(18, 2), -- The planned cost in the scenario, in the workspace currency
    extra_cost decimal(18, 2), -- planned_cost less base_cost, in the workspace currency
    base_hours double, -- Hours from ready to arrival in base
    hours double, -- Hours from ready to arrival in the scenario
    extra_hours double, -- hours less base_hours
    base_path varchar, -- The chain's locations in base
    path varchar, -- The chain's locations in the scenario
    reason varchar -- Why it is unplanned in the scenario
);

insert into scenario_comparison
select
    plan_date,
    what_if.scenario,
    order_id,
    plan_date = max(plan_date) over (partition by what_if.scenario, order_id) as is_latest,
    base.status as base_status,
    what_if.status,
    base.planned_cost as base_cost,
    what_if.planned_cost,
    what_if.planned_cost - base.planned_cost as extra_cost,
    base.hours as base_hours,
    what_if.hours,
    round(what_if.hours - base.hours, 6) as extra_hours,
    base.path as base_path,
    what_if.path,
    what_if.reason
from order_plans as what_if
join order_plans as base using (plan_date, order_id)
where what_if.scenario <> 'base'
    and base.scenario = 'base'
order by what_if.scenario, plan_date, order_id;
