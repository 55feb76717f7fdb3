-- One row is the vehicles of one kind in a period of the last import plan.
with trips as (
    select
        period_start,
        vehicles,
        -- A kind is a mode and a service, but the mode is not repeated where the service's name already has it.
        if(contains(service, mode), service, concat_ws(', ', mode, service)) as kind,
        sum(vehicles) over (partition by mode, service) as vehicles_of_kind
    from last_of(consolidation_trips)
    where vehicles > 0
),

ranked_trips as (
    select
        *,
        dense_rank() over (order by vehicles_of_kind desc, kind) as kind_rank
    from trips
)

select
    period_start,
    -- The chart has nine colours: one for each of the eight commonest kinds, and one for the rest.
    if(kind_rank <= 8, kind, 'others') as kind,
    sum(vehicles) as vehicles
from ranked_trips
group by all
order by all
