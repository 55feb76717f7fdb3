-- One row is a route order that the report shows: the late ones first, then the dearest.
with route_solves as (
    select
        run_id,
        subject as order_id,
        frontier_complete
    from solves
    where job = 'route'
)

select
    run_id,
    order_id,
    plan_date,
    origin,
    destination,
    due_date,
    planned_cost,
    frontier_complete
from shown_plans
semi join priced_runs using (run_id)
join route_solves using (run_id, order_id)
where handling = 'route'
    and status = 'planned'
order by on_time is false desc, planned_cost desc, order_id
limit getvariable('row_limit')
