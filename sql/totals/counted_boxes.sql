-- One row is a box of a plan that latest_plans counts. The boxes of a cancelled line were never used.
-- An order's lines of one product are packed together, so its boxes count while any line that they hold is live.

.read totals/same_line.sql

create or replace temp view counted_boxes as
    with cancelled_lines as (
        select order_id, product
        from warehouse.main.known_lines
        where is_cancelled
    ),

    -- A plan whose lines are not on record has none here, and loses the boxes of each product that was cancelled.
    live_lines as (
        select planned.run_id, planned.order_id, planned.product
        from (from warehouse.main.planned_lines semi join cancelled_lines using (order_id, product)) as planned
        anti join (from warehouse.main.known_lines where is_cancelled) as known
            on known.order_id = planned.order_id and known.product = planned.product and tells_of_line(known, planned)
    ),

    unused_boxes as (
        select run_id, order_id, product
        from packing_plans
        semi join cancelled_lines using (order_id, product)
        anti join live_lines using (run_id, order_id, product)
    )

    select
        plan.scenario,
        plan.plan_date,
        plan.month,
        packing_plans.box,
        packing_plans.product,
        packing_plans.units,
        converted(packing_plans.cost, plan.cost_rate) as cost,
        plan.not_costed
    from packing_plans
    join counted_orders as plan using (run_id, order_id)
    anti join unused_boxes using (run_id, order_id, product);
