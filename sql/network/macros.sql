-- The queries of one plan date share these macros.

-- Gives the scenario's factor on 'rates', 'transit_times' or 'hiring_costs' for a carrier and a mode, to six places.
-- It is the product of the overall factor, the carrier's and the mode's, each of which is 1 unless it is set.
create or replace temp macro factor(setting, carrier, mode) as (
    coalesce(getvariable('scale')[setting], 1)::decimal(38, 6)
    * coalesce(getvariable('scale')[setting || '/carrier/' || carrier], 1)::decimal(10, 6)
    * coalesce(getvariable('scale')[setting || '/mode/' || mode], 1)::decimal(10, 6)
)::decimal(16, 6);

-- Says whether the scenario closes a leg: either of its ends, its crossing, its carrier or its mode.
create or replace temp macro is_closed(carrier, mode, origin, destination, crossing) as
    list_has_any(getvariable('close.locations'), [origin, destination])
    or list_has_any(getvariable('close.crossings'), [crossing])
    or list_contains(getvariable('close.carriers'), carrier)
    or list_contains(getvariable('close.modes'), mode);

-- Gives the tariffs that apply on a day. A blank valid_from or valid_to sets no limit.
-- Of tariffs that differ only in price and dates, those with the latest valid_from supersede the rest. A rejected row
-- is never superseded if it has no valid_from, which may be what could not be read, or if its terms are unknown.
create or replace temp macro tariffs_in_force(day) as table
    select * exclude (terms_number, valid_from, transit_hours)
    from staging.tariffs
    where coalesce(valid_from <= day, true)
        and coalesce(valid_to >= day, true)
    qualify rank() over (partition by terms_number order by valid_from desc nulls last) = 1
        or (is_rejected and (valid_from is null or has_unknown_terms));

-- Gives the date of a moment in a time zone. A plain cast would give its date in UTC, the zone of every connection.
-- DuckDB drops the minutes of an offset such as UTC+05:30, but keeps them when it is written GMT+05:30.
create or replace temp macro local_date(moment, zone_name) as
    timezone(replace(zone_name, 'UTC', 'GMT'), moment)::date;

-- Numbers the working days, Monday to Friday, so that the difference of two numbers counts the working days between.
-- 0001-01-01 was a Monday: each whole week since then adds five, and a weekend has the number of its Friday.
create or replace temp macro working_day(day) as
    (day - date '0001-01-01') // 7 * 5 + least(isodow(day), 5)
