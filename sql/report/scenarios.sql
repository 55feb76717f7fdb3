-- One row is a scenario beside base, over the orders that both have.
with orders_in_both as (
    select
        *,
        status = 'planned' and base_status = 'planned' as both_planned
    from scenario_comparison
    where is_latest
)

select
    scenario as scenario_name,
    count(*) as orders,
    count(*) filter (base_status = 'unplanned') as base_unplanned,
    count(*) filter (status = 'unplanned') as unplanned,
    -- An order that one side cannot plan would make that side look cheap, so it is left out of the costs.
    sum(base_cost) filter (both_planned) as base_cost,
    sum(planned_cost) filter (both_planned) as planned_cost,
    sum(extra_cost) filter (both_planned) as extra_cost,
    avg(extra_hours) filter (both_planned) as extra_hours
from orders_in_both
group by all
order by all
limit 50
