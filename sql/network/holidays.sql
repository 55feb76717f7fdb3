-- One row is a holiday within the horizon.
select distinct date, carrier, location
from clean.holidays, horizon
where date between first_day and last_day
order by all
