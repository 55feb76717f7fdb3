-- The scenario's factor on rates, transit_times or hiring_costs for a carrier and a mode, to six places.
create or replace temp macro factor(what, carrier, mode) as (
    coalesce(getvariable('scale')[what], 1)::decimal(38, 6)
    * coalesce(getvariable('scale')[what || '/carrier/' || carrier], 1)::decimal(10, 6)
    * coalesce(getvariable('scale')[what || '/mode/' || mode], 1)::decimal(10, 6)
)::decimal(16, 6);

-- Whether the scenario closes a leg.
create or replace temp macro is_closed(carrier, mode, origin, destination, crossing) as
    list_has_any(getvariable('close.locations'), [origin, destination])
    or list_has_any(getvariable('close.crossings'), [crossing])
    or list_contains(getvariable('close.carriers'), carrier)
    or list_contains(getvariable('close.modes'), mode);

-- Of tariffs that differ only in price and dates, the latest valid_from supersedes the rest.
create or replace temp macro tariffs_in_force(day) as table
    select * exclude (valid_from, valid_to, transit_hours)
    from staging.tariffs
    where coalesce(valid_from <= day, true) and coalesce(valid_to >= day, true)
    qualify 1 = rank() over (
        partition by
            carrier, origin, destination, mode, service, minutes, basis,
            coalesce(min_kg, 0), max_kg, volumetric_divisor, pallets_per_trip
        order by valid_from desc nulls last
    );

-- Counts the days from Monday to Friday up to a day.
create or replace temp macro working_day(day) as (day - date '0001-01-01') // 7 * 5 + least(isodow(day), 5)
