-- One row is the wait in a lane for a local hour of the week, or over all hours. Only earlier readings count.
-- It comes from the narrowest group that has five readings, else from all hours, else from the default.
with readings as (
    select
        crossing,
        lane,
        isodow(observed_local) as weekday,
        hour(observed_local) as hour,
        wait_minutes
    from clean.border_waits
    where observed_local < getvariable('plan_date')
        and observed_local >= getvariable('plan_date') - getvariable('border.history_days')
),

-- breadth says how a group pools its readings: 0 by hour of the week, 2 by hour of the day, 3 over all hours.
-- The results are rounded so that the order in which the readings are added up cannot change them.
reading_groups as (
    select
        crossing,
        lane,
        weekday,
        hour,
        grouping(weekday, hour) as breadth,
        count(*) as readings,
        round(sum(wait_minutes)::double / count(*), 6) as expected_minutes,
        round(quantile_cont(wait_minutes::double, 0.1), 6) as low_minutes,
        round(quantile_cont(wait_minutes::double, 0.9), 6) as high_minutes
    from readings
    group by grouping sets ((crossing, lane, weekday, hour), (crossing, lane, hour), (crossing, lane))
    having count(*) >= 5 or grouping(weekday, hour) = 3
),

-- A lane that a service uses needs an estimate even if it has no readings.
lanes as (
    select crossing, lane from reading_groups
    union
    select crossing, lane from clean.timetables where crossing is not null
),

-- These are the hours of a week from Monday (weekday 1), and a row of nulls that stands for all hours.
hours as (
    select
        hour_of_week // 24 + 1 as weekday,
        hour_of_week % 24 as hour
    from range(7 * 24) as week (hour_of_week)
    union all
    select null, null
)

select
    lanes.crossing,
    lanes.lane,
    hours.weekday,
    hours.hour,
    case reading_groups.breadth
        when 0 then 'hour of week'
        when 2 then 'hour of day'
        when 3 then 'all hours'
        else 'default'
    end as basis,
    coalesce(reading_groups.readings, 0) as readings,
    coalesce(reading_groups.expected_minutes, getvariable('border.default_minutes')) as expected_minutes,
    coalesce(reading_groups.low_minutes, getvariable('border.default_minutes')) as low_minutes,
    coalesce(reading_groups.high_minutes, getvariable('border.default_minutes')) as high_minutes
from lanes
cross join hours
left join reading_groups
    on reading_groups.crossing = lanes.crossing
    and reading_groups.lane = lanes.lane
    and (reading_groups.hour is null or reading_groups.hour = hours.hour)
    and (reading_groups.weekday is null or reading_groups.weekday = hours.weekday)
-- Of the groups that cover an hour, the narrowest is kept.
qualify row_number() over (
    partition by lanes.crossing, lanes.lane, hours.weekday, hours.hour
    order by reading_groups.breadth
) = 1
order by lanes.crossing, lanes.lane, hours.weekday nulls last, hours.hour
