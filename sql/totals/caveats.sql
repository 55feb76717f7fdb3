.read totals/same_line.sql

-- Gives the rows of plan_caveats for a table that has all the rows of order_plans for some orders.
-- A caveat is a way in which a plan differs from its order as that is now known: a line was cancelled, a line is
-- missing from the plan, or the actual cost has changed. planned_lines has the lines that each run planned, and
-- known_lines has each line as the inputs last gave it.
create or replace temp macro caveats_of(plans_table) as table
    with known_orders as (
        select
            order_id,
            count(*) filter (not is_cancelled) as live_lines
        from warehouse.main.known_lines
        group by order_id
    ),

    -- A line's cost is often entered after its last plan. It is taken if the quantity and the currency are the plan's.
    lines as (
        select
            planned.run_id,
            planned.order_id,
            planned.product,
            known.is_cancelled,
            planned.actual_cost as cost_when_planned,
            coalesce(
                if(known.quantity = planned.quantity and known.currency = runs.currency, known.actual_cost, null),
                planned.actual_cost
            ) as cost_now
        from warehouse.main.planned_lines as planned
        join runs using (run_id)
        left join warehouse.main.known_lines as known
            on known.order_id = planned.order_id
            and known.product is not distinct from planned.product
            and tells_of_line(known, planned)
    ),

    -- A live line is one that was not cancelled. is_cancelled is null for a line that the inputs have dropped.
    line_counts as (
        select
            run_id,
            order_id,
            count(*) filter (is_cancelled) as cancelled_lines,
            count(*) filter (is_cancelled is not true) as live_lines,
            count(*) filter (not is_cancelled) as known_live_lines,
            if(bool_or(cost_now is distinct from cost_when_planned), sum(cost_now), null) as later_actual_cost
        from lines
        semi join query_table(plans_table) using (run_id, order_id)
        group by run_id, order_id
    ),

    -- A plan whose lines are not on record is taken to hold the order's live lines.
    plans as (
        select
            plan.plan_date,
            plan.scenario,
            plan.run_id,
            plan.order_id,
            plan.order_date,
            line_counts.later_actual_cost,
            coalesce(line_counts.cancelled_lines, 0) as cancelled_lines,
            coalesce(line_counts.live_lines, known_orders.live_lines) as live_lines,
            greatest(known_orders.live_lines - line_counts.known_live_lines, 0) as known_lines_left_out
        from query_table(plans_table) as plan
        left join line_counts using (run_id, order_id)
        left join known_orders using (order_id)
    ),

    -- known_lines alone cannot say how many lines an order has, as the inputs may have dropped some that were planned.
    -- So take the plan that lacks the fewest known lines, and of those the largest, and add the lines that it lacks.
    -- An order's only plan has no other to learn from.
    whole_orders as (
        select
            scenario,
            order_id,
            order_date,
            arg_min(live_lines + known_lines_left_out, (known_lines_left_out, -live_lines)) as order_lines
        from plans
        group by all
        having count(*) > 1
    )

    select
        plan_date,
        scenario,
        run_id,
        order_id,
        live_lines is not distinct from 0 as is_cancelled,
        cancelled_lines,
        greatest(known_lines_left_out, order_lines - live_lines) as lines_left_out,
        try_cast(later_actual_cost as decimal(18, 2)) as actual_cost
    from plans
    left join whole_orders using (scenario, order_id, order_date)
    where is_cancelled or cancelled_lines > 0 or lines_left_out > 0 or later_actual_cost is not null;
