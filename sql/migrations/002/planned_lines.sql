-- One row is an order line that a run planned. Totals tell from it whether a plan holds the whole of its order.
create table main.planned_lines (
    plan_date date not null,
    run_id varchar not null,
    order_id varchar not null,
    product varchar,
    product_line integer not null,
    line_id varchar,
    quantity double,
    actual_cost decimal(38, 6)
);
