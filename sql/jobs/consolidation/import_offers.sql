-- One row is a service which has a departure left to book in a period, and which the scenario leaves open.
-- No column holds the plan date or a departure's, so the rows change only when what can be booked does.

-- Cargo is ready at route.ready_time on the plan date, local to the origin, and must then make the cut-off.
-- DuckDB drops the minutes of an offset such as UTC+05:30, but keeps them when it is written GMT+05:30.
with timetable_rows as (
    select
        timetables.*,
        replace(coalesce(origins.timezone, getvariable('timezone')), 'UTC', 'GMT') as origin_zone,
        coalesce(replace(timetables.timezone, 'UTC', 'GMT'), origin_zone) as departure_zone,
        timezone(origin_zone, getvariable('plan_date') + getvariable('route.ready_time')::time) as ready_at,
        to_minutes(round(cutoff_hours::decimal(24, 6) * 60)::bigint) as cutoff,
        timezone(departure_zone, ready_at + cutoff) as boards_at,
        boards_at::date + coalesce(departure_time < boards_at::time, false)::integer as first_bookable_day
    from clean.timetables as timetables
    left join clean.locations as origins on origins.location = timetables.origin
),

timetabled_services as (
    select distinct
        period,
        carrier,
        mode,
        origin,
        destination,
        service,
        crossing,
        round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
        false as on_demand,
        weekdays,
        greatest(period_start, first_bookable_day, valid_from, departure_date) as first_day,
        least(period_end - 1, valid_to, departure_date) as last_day
    from timetable_rows, periods
    where first_day <= last_day
),

-- A tariff with a transit time and no timetable is a service of its own, which leaves on any day.
on_demand_services as (
    select
        period,
        carrier,
        coalesce(mode, 'unspecified') as mode,
        origin,
        destination,
        service,
        minutes,
        true as on_demand,
        greatest(period_start, getvariable('plan_date')) as first_day,
        period_end - 1 as last_day
    from import_tariffs
    join periods on list_contains(string_split(import_tariffs.periods, ' '), period::varchar)
    where is_service
),

offered_services as (
    from timetabled_services
    union all by name
    from on_demand_services
),

-- Many services share a calendar, so each calendar's days are listed once.
running_days as (
    select
        calendars.*,
        unnest(generate_series(first_day, last_day, interval 1 day))::date as day
    from (select distinct carrier, origin, weekdays, first_day, last_day from offered_services) as calendars
),

open_calendars as (
    select distinct * exclude (day)
    from running_days
    where coalesce(contains(weekdays, lower(strftime(day, '%a'))), true)
        and not exists (
            from clean.holidays as holiday
            where holiday.date = running_days.day
                and coalesce(holiday.carrier = running_days.carrier, true)
                and coalesce(holiday.location = running_days.origin, true)
        )
),

period_services as (
    select offered.*
    from offered_services as offered
    semi join open_calendars as calendar
        on (calendar.carrier, calendar.origin, calendar.first_day, calendar.last_day)
            = (offered.carrier, offered.origin, offered.first_day, offered.last_day)
        and calendar.weekdays is not distinct from offered.weekdays
)

select distinct
    period,
    origin,
    destination,
    carrier,
    mode,
    service,
    minutes,
    on_demand,
    factor('rates', carrier, mode) as rate_factor,
    factor('transit_times', carrier, mode) as transit_factor
from period_services
where not is_closed(carrier, mode, origin, destination, crossing)
order by all
