-- One row is a lane with readings, and its waits for each hour from Monday 00:00.
select
    concat(coalesce(c.name || ', ', ''), crossing, ', ', lane, ' lane') as lane, plan_date,
    list(round(expected_minutes) order by weekday, hour) as minutes, list(basis order by weekday, hour) as bases
from last_of(border_estimates)
left join crossings as c using (crossing)
where hour is not null and readings > 0
group by all
order by avg(expected_minutes) desc, 1
limit getvariable('most') // 2
