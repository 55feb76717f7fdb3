-- One row is a crossing that some service uses. One that the inputs do not list never closes.
select distinct
    s.crossing, c.weekdays,
    coalesce(c.opens, time '00:00') as opens,
    coalesce(c.closes, time '00:00') as closes,
    coalesce(c.timezone, getvariable('timezone')) as timezone
from services as s
left join clean.crossings as c using (crossing)
where s.crossing is not null
order by all
