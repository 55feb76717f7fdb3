-- One row is a tariff that prices a service which has a departure left to book in a period.
-- No column holds the plan date or a departure's, so the rows change only when what can be booked does.

-- A currency has its rate of the first period's first day, or else its earliest since, up to the plan date.
-- So the rates stay the same through a period, and the job need not be solved again each night.
with exchange as (
    select
        currency,
        coalesce(arg_max(rate, date) filter (date <= period_start), arg_min(rate, date)) as exchange_rate
    from clean.exchange_rates, periods
    where period = 0 and date <= getvariable('plan_date')
    group by currency
),

-- A period has the rates of its first day. The first period has the plan date's, as its earlier days have passed.
period_tariffs as (
    select
        periods.period,
        tariff.*
    from periods, tariffs_in_force(greatest(periods.period_start, getvariable('plan_date'))) as tariff
),

-- Cargo is ready at route.ready_time on the plan date, local to the origin, and must then make the cut-off.
-- DuckDB drops the minutes of an offset such as UTC+05:30, but keeps them when it is written GMT+05:30.
timetable_rows as (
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
        round(transit_hours::decimal(24, 6) * 60) as minutes,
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
        greatest(period_start, getvariable('plan_date')) as first_day,
        period_end - 1 as last_day
    from period_tariffs
    join periods using (period)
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
    leg.period,
    leg.origin,
    leg.destination,
    leg.carrier,
    leg.mode,
    leg.service,
    (leg.minutes * factor('transit_times', leg.carrier, leg.mode))::double / 60 as hours,
    tariff.basis,
    scaled(tariff.rate, factor('rates', leg.carrier, leg.mode)) as rate,
    scaled(tariff.minimum_charge, factor('rates', leg.carrier, leg.mode)) as minimum_charge,
    tariff.min_kg,
    tariff.max_kg,
    tariff.volumetric_divisor,
    tariff.pallets_per_trip,
    tariff.currency,
    -- This is null for a foreign currency with no rate. The job leaves such a tariff out, with a warning.
    case
        when coalesce(tariff.currency, getvariable('currency')) = getvariable('currency') then 1
        else exchange.exchange_rate
    end as exchange_rate
from period_services as leg
join period_tariffs as tariff using (period, carrier, origin, destination)
left join exchange using (currency)
-- A tariff that leaves its mode, service or transit time blank prices any.
where coalesce(tariff.mode = leg.mode, true)
    and (tariff.service is null or tariff.service = leg.service)
    and coalesce(tariff.minutes = leg.minutes, true)
    and not is_closed(leg.carrier, leg.mode, leg.origin, leg.destination, leg.crossing)
order by all
