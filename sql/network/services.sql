-- One row is a service that may run within the horizon, and that the scenario leaves open.
with timetabled as (
    select
        carrier,
        mode,
        origin,
        destination,
        service,
        voyage,
        round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
        round(cutoff_hours::decimal(24, 6) * 60)::bigint as cutoff_minutes,
        weekdays,
        departure_time,
        arrival_time,
        arrival_day_offset,
        timezone,
        -- The days of validity are cut to the horizon, and to the one departure date where there is one.
        greatest(valid_from, departure_date, horizon.first_day) as valid_from,
        least(valid_to, departure_date, horizon.last_day) as valid_to,
        capacity_units,
        min_units,
        crossing,
        lane,
        loading,
        unloading,
        feed_changes,
        false as on_demand
    from clean.timetables
    cross join horizon
),

-- A tariff with a transit time and no timetable row is a service that leaves on demand, on any day.
on_demand as (
    select
        carrier,
        coalesce(mode, 'unspecified') as mode,
        origin,
        destination,
        service,
        minutes,
        0 as cutoff_minutes,
        horizon.first_day as valid_from,
        horizon.last_day as valid_to,
        true as loading,
        true as unloading,
        true as on_demand
    from tariffs
    cross join horizon
    where is_service
),

offered as (
    select * from timetabled
    union all by name
    select * from on_demand
),

running as (
    select distinct
        offered.* exclude (timezone),
        -- A timetable's clock times are in the zone that it names, or else local to each end.
        coalesce(offered.timezone, origins.timezone, getvariable('timezone')) as departure_zone,
        coalesce(offered.timezone, destinations.timezone, getvariable('timezone')) as arrival_zone,
        coalesce(origins.timezone, getvariable('timezone')) as origin_zone,
        coalesce(destinations.timezone, getvariable('timezone')) as destination_zone
    from offered
    left join clean.locations as origins on origins.location = offered.origin
    left join clean.locations as destinations on destinations.location = offered.destination
    where offered.valid_from <= offered.valid_to
        and offered.origin <> offered.destination
        and not is_closed(offered.carrier, offered.mode, offered.origin, offered.destination, offered.crossing)
    -- The services are numbered in this order, so their numbers do not depend on the order of the files.
    order by all
)

select
    row_number() over () - 1 as number,
    *,
    factor('rates', carrier, mode) as rate_factor,
    factor('transit_times', carrier, mode) as transit_factor
from running
