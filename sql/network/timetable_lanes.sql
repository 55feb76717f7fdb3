-- One row is a service that the timetables list on any date, for the carriers that have services between zones.
select *
from staging.timetable_lanes
where carrier is null or carrier in (select carrier from zone_services)
order by all
