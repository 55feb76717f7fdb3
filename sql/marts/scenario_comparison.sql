-- One row is an order on a plan date in a scenario, beside the same order in base. Cancelled orders are left out.
-- Over the rows that are is_latest, extra_cost adds up to what the scenario adds to the orders that can be compared.
create table scenario_comparison (
    plan_date date, -- A day that was planned in both
    scenario varchar, -- The scenario
    order_id varchar, -- The order
    is_latest boolean, -- Whether this is the order's last such day with all its lines. Filter on it to count each order once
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
    reason varchar, -- Why it is unplanned in the scenario
    not_compared varchar -- Why extra_cost is null
);

-- Gives a row for each single value in a run's settings.
create or replace temp macro setting_values(settings) as table
    select fullkey as setting, atom::varchar as value
    from json_tree(settings)
    where atom is not null;

insert into scenario_comparison
with run_pairs as (
    select
        what_if.run_id,
        base.run_id as base_run_id,
        what_if.currency <> base.currency as has_other_currency,
        -- base_inputs is a digest of the inputs, and is null in a run stored in format 1. So two runs of that format
        -- are compared with each other, but neither with a run that has a digest.
        what_if.base_inputs is distinct from base.base_inputs as has_other_inputs,
        what_if.settings,
        what_if.base_settings as expected_settings,
        base.settings as settings_in_base
    from runs as what_if
    join runs as base using (plan_date)
    where what_if.scenario <> 'base'
        and base.scenario = 'base'
),

-- Base may differ from the scenario only by what the scenario overrides. So each of its settings must have either
-- the scenario's value, or the one that base had when the scenario was planned.
mismatched_settings as (
    select settings, expected_settings, settings_in_base
    from (select distinct settings, expected_settings, settings_in_base from run_pairs where expected_settings is not null)
    where exists (
        from setting_values(settings_in_base) as in_base
        full join setting_values(settings) as in_scenario using (setting)
        full join setting_values(expected_settings) as expected using (setting)
        where in_base.value is distinct from in_scenario.value
            and in_base.value is distinct from expected.value
            -- These shape only box_stock and the carrier ranking.
            and setting not in ('$.packing.store_boxes', '$.packing.min_stock_boxes', '$.carriers.method')
    )
),

checked_pairs as (
    select
        run_id,
        base_run_id,
        case
            when has_other_currency or mismatched_settings.settings is not null
                then 'base was planned with other settings: plan both again'
            when has_other_inputs
                then 'base was planned from other inputs: plan both again'
        end as mismatch
    from run_pairs
    left join mismatched_settings using (settings, expected_settings, settings_in_base)
),

plans as (
    from comparable_plans('runs')
    where run_id in (select unnest([run_id, base_run_id]) from run_pairs)
),

-- `what_if` and `base` each hold a whole row of plans as a struct: the order in the scenario, and in base.
order_pairs as (
    select
        what_if,
        base,
        mismatch,
        case
            when mismatch is not null then mismatch
            when what_if.not_costed is not null then what_if.not_costed
            when what_if.planned_cost is null then 'it is unplanned in the scenario'
            when base.planned_cost is null then 'it is unplanned in base'
            -- The reason of a plan that sends only a part says how much is left.
            when what_if.reason is distinct from base.reason then 'the two plans send different parts of it'
        end as not_compared
    from checked_pairs
    join plans as what_if on what_if.run_id = checked_pairs.run_id
    join plans as base on base.run_id = checked_pairs.base_run_id and base.order_id = what_if.order_id
)

select
    what_if.plan_date,
    what_if.scenario,
    what_if.order_id,
    what_if.fit = max(what_if.fit) over (partition by what_if.scenario, what_if.order_id) as is_latest,
    base.status as base_status,
    what_if.status,
    if(mismatch is null, base.planned_cost, null) as base_cost,
    if(mismatch is null, what_if.planned_cost, null) as planned_cost,
    if(not_compared is null, what_if.planned_cost - base.planned_cost, null) as extra_cost,
    if(mismatch is null, base.hours, null) as base_hours,
    what_if.hours,
    if(not_compared is null, round(what_if.hours - base.hours, 6), null) as extra_hours,
    base.path as base_path,
    what_if.path,
    what_if.reason,
    not_compared
from order_pairs
order by what_if.scenario, what_if.plan_date, what_if.order_id;
