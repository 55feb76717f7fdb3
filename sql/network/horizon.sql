-- The one row gives the local days on which a leg might leave. Two days either side cover all time zones.
with ready as (
    select greatest(getvariable('plan_date'), max(make_timestamp(epoch_us(ready_at))::date)) as last_day
    from lines
    where handling = 'route'
)

select
    getvariable('plan_date') - case when getvariable('route.timing') = 'timetable' then 2 else 0 end as first_day,
    case when getvariable('route.timing') = 'timetable' then last_day + ceil(getvariable('route.max_days'))::integer + 2 else getvariable('plan_date') end as last_day
from ready
