-- One row is a scenario beside base, over the orders that both have.
with comparisons as (
    from scenario_comparison
    -- Tables that an earlier release published lack this column.
    union all by name
    select null::varchar as not_compared where false
),

orders_in_both as (
    select
        *,
        status = 'planned' and base_status = 'planned' as both_planned,
        both_planned and not_compared is null as is_compared
    from comparisons
    where is_latest
)

select
    scenario as scenario_name,
    (select arg_max(currency, finished_at) from runs) as currency,
    count(*) as orders,
    count(*) filter (base_status = 'unplanned') as base_unplanned,
    count(*) filter (status = 'unplanned') as unplanned,
    -- An order that one side cannot plan would make that side look cheap, so it is left out of the costs.
    sum(base_cost) filter (is_compared) as base_cost,
    sum(planned_cost) filter (is_compared) as planned_cost,
    sum(extra_cost) filter (is_compared) as extra_cost,
    avg(extra_hours) filter (is_compared) as extra_hours,
    count(*) filter (both_planned and not is_compared) as uncompared,
    min(not_compared) filter (both_planned) as why_uncompared
from orders_in_both
group by all
order by all
limit 50
