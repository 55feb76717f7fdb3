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
    plan_date, s.scenario, order_id, plan_date = max(plan_date) over (partition by s.scenario, order_id),
    b.status, s.status, b.planned_cost, s.planned_cost, s.planned_cost - b.planned_cost,
    b.hours, s.hours, round(s.hours - b.hours, 6), b.path, s.path, s.reason
from order_plans as s
join order_plans as b using (plan_date, order_id)
where s.scenario <> 'base' and b.scenario = 'base'
order by s.scenario, plan_date, order_id;
