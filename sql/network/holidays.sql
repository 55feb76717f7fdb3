-- One row is a holiday within the horizon. A null carrier or location stands for all of them.
select distinct
    date,
    carrier,
    location
from clean.holidays
cross join horizon
where date between horizon.first_day and horizon.last_day
order by all
