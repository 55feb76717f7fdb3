-- One row is a box of a plan that latest_plans counts. The boxes of a cancelled line were never used.
create or replace temp view counted_boxes as
    with cancelled_lines as (
        select order_id, product
        from warehouse.main.known_lines
        where is_cancelled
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
    anti join cancelled_lines using (order_id, product);
