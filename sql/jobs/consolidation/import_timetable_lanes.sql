-- One row is a service that the timetables list on any date, for the carriers that run between zones in some period.
select *
from staging.timetable_lanes
where carrier is null or carrier in (select carrier from import_zone_services)
order by all
