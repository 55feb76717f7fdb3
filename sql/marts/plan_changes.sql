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
with last_two_dates as (
    select
        scenario,
        plan_date,
        lag(plan_date) over (partition by scenario order by plan_date) as previous_date
    from runs
    qualify plan_date = max(plan_date) over (partition by scenario)
),

tonight as (
    select *
    from order_plans
    semi join last_two_dates using (scenario, plan_date)
),

earlier as (
    select order_plans.*
    from order_plans
    join last_two_dates
        on last_two_dates.scenario = order_plans.scenario
        and last_two_dates.previous_date = order_plans.plan_date
)

select
    last_two_dates.plan_date,
    scenario,
    last_two_dates.previous_date,
    order_id,
    -- Every plan has a status, so a null one means that the order is absent on that date.
    case
        when earlier.status is null then 'new'
        when tonight.status is null then 'closed'
        when earlier.status <> tonight.status then 'now ' || tonight.status
        when earlier.path <> tonight.path or earlier.carriers <> tonight.carriers then 'rerouted'
        when earlier.planned_cost <> tonight.planned_cost then 'repriced'
        when earlier.arrives_at <> tonight.arrives_at then 'retimed'
    end as change,
    earlier.planned_cost as previous_cost,
    tonight.planned_cost,
    earlier.path as previous_path,
    tonight.path,
    earlier.carriers as previous_carriers,
    tonight.carriers,
    earlier.arrives_at as previous_arrival,
    tonight.arrives_at,
    tonight.reason
from tonight
full join earlier using (scenario, order_id)
join last_two_dates using (scenario)
where change is not null
order by scenario, order_id;
