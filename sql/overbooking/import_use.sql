-- One row is the units that an import plan puts on a dated departure that has a capacity.
-- Imports are planned by the period, so a plan names a departure only where its service has no other in that period.
with dated_departures as (
    select
        carrier,
        mode,
        origin,
        destination,
        service,
        voyage,
        departure_date,
        departure_time,
        max(capacity_units) as capacity_units
    from clean.timetables
    where departure_date is not null and capacity_units is not null
    group by all
),

import_plans as (
    select distinct
        scenario,
        plan_date,
        run_id,
        if(contains(runs.settings, '"period":"week"'), interval 7 days, interval 1 month) as period_length
    from results.runs
    semi join (from results.solves where job = 'consolidation') using (run_id)
),

-- Each import plan replaces the one before, so a departure counts by the last that was made before it left.
planned_departures as (
    select
        departures.*,
        import_plans.* exclude (scenario)
    from (from dated_departures cross join (select distinct scenario from import_plans)) as departures
    asof join import_plans
        on departures.scenario = import_plans.scenario and departures.departure_date >= import_plans.plan_date
),

-- A period's pallets are put on each departure of their service in what is left of the period.
-- The last step keeps the row only if the timetable has no other departure that could have taken them.
cargo as (
    select
        departures.*,
        flows.pallets * coalesce(products.units_per_pallet, 1) as units,
        coalesce(products.units_per_pallet, 1) as units_per_pallet,
        greatest(flows.period_start, departures.plan_date) as first_day,
        (flows.period_start + period_length)::date - 1 as last_day
    from planned_departures as departures
    join results.consolidation_flows as flows using (run_id, carrier, mode, origin, destination)
    left join clean.products as products using (product)
    where flows.service is not distinct from departures.service
        and departures.departure_date between first_day and last_day
)

select
    scenario,
    plan_date,
    run_id,
    'consolidation' as job,
    carrier,
    mode,
    origin,
    destination,
    service,
    voyage,
    departure_date,
    strftime(departure_date + departure_time, '%H:%M') as departure_time,
    1 as variant,
    units::decimal(38, 6) as units,
    capacity_units,
    -- The solver's pallets are stored to six places.
    0.000001 * units_per_pallet as noise
from cargo
where not exists (
    from clean.timetables as other
    where (other.carrier, other.mode, other.origin, other.destination)
            = (cargo.carrier, cargo.mode, cargo.origin, cargo.destination)
        and other.service is not distinct from cargo.service
        and greatest(other.valid_from, other.departure_date, cargo.first_day)
            <= least(other.valid_to, other.departure_date, cargo.last_day)
        and (
            other.departure_date is distinct from cargo.departure_date
            or other.departure_time is distinct from cargo.departure_time
            or other.voyage is distinct from cargo.voyage
        )
)
