-- Stands in for charges in tables that an earlier release published, which lack it until the next run.
create temp table charges (
    run_id varchar,
    order_id varchar,
    leg integer,
    box_number integer,
    charge varchar,
    basis varchar,
    equipment varchar,
    count decimal(38, 6),
    amount decimal(18, 2),
    file varchar,
    line bigint
)
