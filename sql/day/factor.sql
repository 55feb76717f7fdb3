-- The scenario's factor on rates, transit_times or hiring_costs for a carrier and a mode, to six places.
create or replace temp macro factor(what, carrier, mode) as (
    coalesce(getvariable('factors')[what], 1)::decimal(38, 6)
    * coalesce(getvariable('factors')[what || '/carrier/' || carrier], 1)::decimal(10, 6)
    * coalesce(getvariable('factors')[what || '/mode/' || mode], 1)::decimal(10, 6)
)::decimal(16, 6)
