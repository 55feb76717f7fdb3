-- One row is the vehicles of one kind in a period. Beyond the eight commonest kinds, they are counted together.
with trips as (
    select *, if(contains(service, mode), service, concat_ws(', ', mode, service)) as kind, sum(vehicles) over (partition by mode, service) as of_kind
    from last_of(consolidation_trips)
    where vehicles > 0
),

ranked as (select *, dense_rank() over (order by of_kind desc, kind) as place from trips)

select period_start, if(place <= 8, kind, 'others') as kind, sum(vehicles) as vehicles from ranked group by all order by all
