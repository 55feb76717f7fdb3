-- Stands in for plan_caveats in tables that an earlier release published, which lack it until the next run.
create temp table plan_caveats (
    run_id varchar,
    order_id varchar,
    is_cancelled boolean,
    cancelled_lines integer,
    lines_left_out integer,
    actual_cost decimal(18, 2)
)
