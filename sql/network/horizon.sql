-- The one row gives the first and last local days on which a leg might leave.
-- With timetable timing, the horizon runs until route.max_days after the last order is ready, and two days on either
-- side cover all time zones. With day timing, only the plan date's own network counts.
with ready as (
    -- Going through the epoch gives the day in UTC, whatever the time zone of the connection.
    select greatest(getvariable('plan_date'), max(make_timestamp(epoch_us(ready_at))::date)) as last_ready_day
    from lines
    where handling = 'route'
)

select
    case
        when getvariable('route.timing') = 'timetable' then getvariable('plan_date') - 2
        else getvariable('plan_date')
    end as first_day,
    case
        when getvariable('route.timing') = 'timetable'
            then last_ready_day + ceil(getvariable('route.max_days'))::integer + 2
        else getvariable('plan_date')
    end as last_day
from ready
