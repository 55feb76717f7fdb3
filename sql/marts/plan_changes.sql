-- One row is an order that differs between a scenario's last plan date and the one before it.
-- The rows are changes to look at, and add up to no total. Two costs side by side are for the same goods, in one currency.
create table plan_changes (
    plan_date date, -- The last plan date
    scenario varchar, -- The scenario
    previous_date date, -- The plan date before it
    order_id varchar, -- The order
    change varchar, -- new, closed, now planned, now unplanned, rerouted, lines changed, repriced, retimed or not compared: the first that applies
    previous_cost decimal(18, 2), -- The earlier planned cost, in the workspace currency
    planned_cost decimal(18, 2), -- The planned cost, in the workspace currency
    previous_path varchar, -- The earlier chain's locations
    path varchar, -- The chain's locations
    previous_carriers varchar, -- The earlier chain's carriers
    carriers varchar, -- The chain's carriers
    previous_arrival timestamptz, -- The earlier plan's arrival
    arrives_at timestamptz, -- The arrival
    reason varchar, -- Why it is unplanned
    not_compared varchar -- Why previous_cost is null, although the earlier plan has a cost
);

.read totals/same_line.sql

insert into plan_changes
with last_two_dates as (
    select
        scenario,
        plan_date,
        lag(plan_date) over (partition by scenario order by plan_date) as previous_date
    from runs
    qualify plan_date = max(plan_date) over (partition by scenario)
),

-- A night's plan is shown as it was made, so only the plans that were wholly cancelled lose their costs.
plans as (
    select
        plan.* replace (if(is_cancelled, null, converted(plan.planned_cost, exchange_rate)) as planned_cost),
        plan.plan_date = last_two_dates.plan_date as is_tonight,
        plan.planned_cost is not null as has_cost,
        case
            when is_cancelled then 'it was cancelled'
            when exchange_rate is null
                then format('it was planned in {}, with no exchange rate to {}', run.currency, run.totals_currency)
        end as not_costed,
        is_cancelled
    from order_plans as plan
    join last_two_dates
        on last_two_dates.scenario = plan.scenario
        and plan.plan_date in (last_two_dates.plan_date, last_two_dates.previous_date)
    join with_exchange_rates('runs') as run using (run_id)
    left join plan_caveats using (run_id, order_id)
),

tonight as (from plans where is_tonight and is_cancelled is not true),

earlier as (from plans where not is_tonight),

lines as (
    select scenario, order_id, is_tonight, product, product_line, line_id
    from plans
    join warehouse.main.planned_lines using (run_id, order_id)
),

-- These orders have a line on only one of the two dates.
orders_with_other_lines as (
    select distinct scenario, order_id
    from lines as this_line
    anti join lines as twin
        on twin.scenario = this_line.scenario
        and twin.order_id = this_line.order_id
        and twin.product is not distinct from this_line.product
        and twin.is_tonight = (not this_line.is_tonight)
        and is_same_line(twin, this_line)
),

-- `tonight` and `earlier` each hold a whole plan as a struct. Its fields are null if the order is absent on that date.
pairs as (
    select
        scenario,
        order_id,
        tonight,
        earlier,
        orders_with_other_lines.order_id is not null
            and tonight.status is not null
            and earlier.status is not null as has_other_lines
    from tonight
    full join earlier using (scenario, order_id)
    left join orders_with_other_lines using (scenario, order_id)
),

compared_pairs as (
    select
        *,
        case
            when not earlier.has_cost then null
            when earlier.not_costed is not null then earlier.not_costed
            when has_other_lines then 'the two plans hold different lines'
            -- The reason of a plan that sends only a part says how much is left.
            when tonight.has_cost and earlier.reason is distinct from tonight.reason
                then 'the two plans send different parts of it'
        end as not_compared
    from pairs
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
        when has_other_lines then 'lines changed'
        when not_compared is null and earlier.planned_cost <> tonight.planned_cost then 'repriced'
        when earlier.arrives_at <> tonight.arrives_at then 'retimed'
        when not_compared is not null then 'not compared'
    end as change,
    if(not_compared is null, earlier.planned_cost, null) as previous_cost,
    tonight.planned_cost,
    earlier.path as previous_path,
    tonight.path,
    earlier.carriers as previous_carriers,
    tonight.carriers,
    earlier.arrives_at as previous_arrival,
    tonight.arrives_at,
    tonight.reason,
    not_compared
from compared_pairs
join last_two_dates using (scenario)
where change is not null
order by scenario, order_id;
