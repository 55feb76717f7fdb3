-- One row is a crossing that some service uses, with its opening hours.
-- A crossing that the inputs do not list is open from midnight to midnight, so it never closes.
select distinct
    services.crossing,
    listed.weekdays,
    coalesce(listed.opens, time '00:00') as opens,
    coalesce(listed.closes, time '00:00') as closes,
    coalesce(listed.timezone, getvariable('timezone')) as timezone
from services
left join clean.crossings as listed using (crossing)
where services.crossing is not null
order by all
