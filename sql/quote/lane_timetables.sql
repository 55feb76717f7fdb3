-- One row is a timetable row of the quoted lane, even if it was rejected, is closed, or is for other dates.
select
    carrier,
    mode,
    service,
    round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
    crossing,
    greatest(valid_from, departure_date) as first_day,
    least(valid_to, departure_date) as last_day,
    coalesce(is_closed(carrier, mode, origin, destination, crossing), false) as is_closed,
    rejection is not null as is_rejected,
    file,
    line
from raw.timetables
where origin = getvariable('quote.origin')
    and destination = getvariable('quote.destination')
    and carrier is not null
order by file, line
