-- One row is one of the slowest lanes that have readings, with its wait for each hour from Monday 00:00.
select
    concat(coalesce(crossings.name || ', ', ''), crossing, ', ', lane, ' lane') as label,
    plan_date,
    list(round(expected_minutes) order by weekday, hour) as minutes_by_hour,
    list(basis order by weekday, hour) as basis_by_hour
from last_of(border_estimates)
left join crossings using (crossing)
-- The row with no hour is the estimate over all hours, which the heat map has no cell for.
where hour is not null
    and readings > 0
group by all
order by avg(expected_minutes) desc, label
-- A lane brings a whole week of hours, so it counts as two rows against the limit.
limit getvariable('row_limit') // 2
