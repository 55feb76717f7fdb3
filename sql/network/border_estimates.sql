-- One row is the wait in a lane for a local hour of the week, or over all hours. Only earlier readings count.
-- It comes from the narrowest group that has five readings, else from all hours, else from the default.
with readings as (
    select crossing, lane, isodow(observed_local) as weekday, hour(observed_local) as hour, wait_minutes
    from clean.border_waits
    where observed_local < getvariable('plan_date')
        and observed_local >= getvariable('plan_date') - getvariable('border.history_days')
),

groups as (
    select
        crossing, lane, weekday, hour, grouping(weekday, hour) as breadth, count(*) as readings,
        round(sum(wait_minutes)::double / count(*), 6) as expected_minutes,
        round(quantile_cont(wait_minutes::double, 0.1), 6) as low_minutes,
        round(quantile_cont(wait_minutes::double, 0.9), 6) as high_minutes
    from readings
    group by grouping sets ((crossing, lane, weekday, hour), (crossing, lane, hour), (crossing, lane))
    having count(*) >= 5 or grouping(weekday, hour) = 3
),

lanes as (select crossing, lane from groups union select crossing, lane from clean.timetables where crossing is not null),

hours as (select range // 24 + 1 as weekday, range % 24 as hour from range(168) union all select null, null)

select
    l.crossing, l.lane, h.weekday, h.hour,
    case g.breadth when 0 then 'hour of week' when 2 then 'hour of day' when 3 then 'all hours' else 'default' end as basis,
    coalesce(g.readings, 0) as readings,
    coalesce(g.expected_minutes, getvariable('border.default_minutes')) as expected_minutes,
    coalesce(g.low_minutes, getvariable('border.default_minutes')) as low_minutes,
    coalesce(g.high_minutes, getvariable('border.default_minutes')) as high_minutes
from lanes as l
cross join hours as h
left join groups as g
    on g.crossing = l.crossing and g.lane = l.lane
    and (g.hour is null or g.hour = h.hour) and (g.weekday is null or g.weekday = h.weekday)
qualify row_number() over (partition by l.crossing, l.lane, h.weekday, h.hour order by g.breadth) = 1
order by l.crossing, l.lane, h.weekday nulls last, h.hour
