-- One row is a service that may run within the horizon, numbered by its content so that the order of files is no matter.
with timetabled as (
    select
        carrier, mode, origin, destination, service, voyage,
        round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
        round(cutoff_hours::decimal(24, 6) * 60)::bigint as cutoff_minutes,
        weekdays, departure_time, arrival_time, arrival_day_offset, timezone,
        greatest(valid_from, departure_date, first_day) as valid_from,
        least(valid_to, departure_date, last_day) as valid_to,
        capacity_units, min_units, crossing, lane, loading, unloading
    from clean.timetables, horizon
),

from_tariffs as (
    select
        carrier, coalesce(mode, 'unspecified') as mode, origin, destination, service, minutes, 0 as cutoff_minutes,
        first_day as valid_from, last_day as valid_to, true as loading, true as unloading
    from tariffs, horizon
    where is_service
),

running as (
    select distinct
        s.* exclude (timezone),
        coalesce(s.timezone, o.timezone, getvariable('timezone')) as departure_zone,
        coalesce(s.timezone, d.timezone, getvariable('timezone')) as arrival_zone,
        coalesce(o.timezone, getvariable('timezone')) as origin_zone,
        coalesce(d.timezone, getvariable('timezone')) as destination_zone
    from (from timetabled union all by name from from_tariffs) as s
    left join clean.locations as o on o.location = s.origin
    left join clean.locations as d on d.location = s.destination
    where s.valid_from <= s.valid_to and s.origin <> s.destination
        and not is_closed(s.carrier, s.mode, s.origin, s.destination, s.crossing)
    order by all
)

select row_number() over () - 1 as number, *, factor('transit_times', carrier, mode) as transit_factor from running
