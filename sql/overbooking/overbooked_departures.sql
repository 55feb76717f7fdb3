-- One row is a departure on which a scenario's plans, of all jobs and dates, put more units than it holds.
-- It reads the temporary view import_use, which warehouse/overbooking.py makes from import_use.sql.
-- It also needs the macros of totals/same_line.sql.
-- `variant` tells apart departures that share their names and time but travel differently (tasks/jobs/capacity_use.py).
-- `noise` is how many units a row may be off by rounding. A departure must be over by more than that of all its rows.
with all_use as not materialized (
    select
        *,
        hash(scenario, carrier, mode, origin, destination, service, voyage, departure_date, departure_time, variant)
            as departure
    from (
        -- A route's units are exact. A flow's come from a solver, and are rounded to six places.
        select *, if(job = 'flow', 0.00001, 0) as noise from results.capacity_use
        union all by name
        from import_use
    )
),

-- Most departures have room even if every plan ever made is counted. Only the orders on the others are looked up.
-- Two departures that share a hash are only looked up needlessly, as the last step groups by their columns.
crowded_departures as (
    select departure
    from all_use
    group by departure
    having sum(units) > min(capacity_units)
),

crowded_orders as (
    select distinct scenario, order_id
    from all_use
    semi join crowded_departures using (departure)
),

plans as (
    select
        scenario,
        order_id,
        plan_date,
        lead(plan_date) over (partition by scenario, order_id order by plan_date) as next_plan_date
    from results.order_plans
    semi join crowded_orders using (scenario, order_id)
),

lines as (
    select
        order_id,
        product,
        product_line,
        line_id,
        order_date,
        coalesce(open_until, order_date) as open_until
    from staging.order_lines
    semi join crowded_orders using (order_id)
),

-- These are remembered, so a line stays cancelled after its file is archived.
cancelled_lines as (
    from main.known_lines
    where is_cancelled
),

-- An open order is planned again each night, and must take up room only once. So each line counts by the order's last
-- plan. A line that had closed by the next plan is missing from that one, so it counts by the last plan that held it.
order_use as (
    select all_use.*
    from all_use
    join plans using (scenario, order_id, plan_date)
    left join lines
        on lines.order_id = all_use.order_id and lines.product = all_use.product and is_same_line(lines, all_use)
    anti join cancelled_lines as known
        on known.order_id = all_use.order_id and known.product = all_use.product and tells_of_line(known, all_use)
    where next_plan_date is null or (lines.order_date <= plan_date and lines.open_until <= next_plan_date)
    -- A line's number can change between plans, so the inputs' is taken. A line that they lack is in the last plan.
    qualify plan_date = max(plan_date) over (partition by scenario, all_use.order_id, all_use.product, lines.product_line)
),

counted_use as (
    from order_use
    union all by name
    from all_use where job = 'consolidation'
)

select
    scenario,
    carrier,
    mode,
    origin,
    destination,
    service,
    voyage,
    departure_date,
    departure_time,
    min(plan_date) as first_plan_date,
    max(plan_date) as last_plan_date,
    arg_max(run_id, plan_date) as last_run_id,
    arg_max(job, (plan_date, job)) as last_job,
    sum(units) as total_units,
    -- Where a capacity has changed, the latest plan knows it best.
    arg_max(capacity_units, (plan_date, capacity_units)) as capacity,
    count(distinct order_id) as orders,
    min(order_id) as first_order_id,
    bool_or(job = 'consolidation') as has_imports
from counted_use
semi join crowded_departures using (departure)
group by scenario, carrier, mode, origin, destination, service, voyage, departure_date, departure_time, variant
having total_units > capacity + sum(noise)
order by all
