-- One row is a component of the last import plan's cost in a period. Each row repeats the plan's status and gap.
with import_solves as (
    select
        run_id,
        status,
        gap
    from solves
    where job = 'consolidation'
        and subject = 'imports'
)

select
    plan_date,
    period_start,
    component,
    cost,
    import_solves.status,
    import_solves.gap
from last_of(consolidation_costs)
join import_solves using (run_id)
order by period_start, component
