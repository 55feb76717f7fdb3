-- One row is an order that differs between a scenario's last plan date and the one before it.
create table plan_changes (
    plan_date date, -- The last plan date
    scenario varchar, -- The scenario
    previous_date date, -- The plan date before it
    order_id varchar, -- The order
    change varchar, -- new, closed, now planned, now unplanned, rerouted, repriced or retimed: the first that applies
    previous_cost decimal(18, 2), -- The earlier planned cost, in the workspace currency
    planned_cost decimal(18, 2), -- The planned cost, in the workspace currency
    previous_path varchar, -- The earlier chain's locations
    path varchar, -- The chain's locations
    previous_carriers varchar, -- The earlier chain's carriers
    carriers varchar, -- The chain's carriers
    previous_arrival timestamptz, -- The earlier plan's arrival
    arrives_at timestamptz, -- The arrival
    reason varchar -- Why it is unplanned
);

insert into plan_changes
with nights as (
    select scenario, plan_date, lag(plan_date) over (partition by scenario order by plan_date) as previous_date
    from runs
    qualify plan_date = max(plan_date) over (partition by scenario)
),

tonight as (from order_plans semi join nights using (scenario, plan_date)),

earlier as (select p.* from order_plans as p join nights as n on n.scenario = p.scenario and n.previous_date = p.plan_date)

select
    n.plan_date, scenario, n.previous_date, order_id,
    case
        when e.status is null then 'new'
        when t.status is null then 'closed'
        when e.status <> t.status then 'now ' || t.status
        when e.path <> t.path or e.carriers <> t.carriers then 'rerouted'
        when e.planned_cost <> t.planned_cost then 'repriced'
        when e.arrives_at <> t.arrives_at then 'retimed'
    end as change,
    e.planned_cost, t.planned_cost, e.path, t.path, e.carriers, t.carriers, e.arrives_at, t.arrives_at, t.reason
from tonight as t
full join earlier as e using (scenario, order_id)
join nights as n using (scenario)
where change is not null
order by scenario, order_id;
