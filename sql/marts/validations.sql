-- One row is an expectation that was run: on an input table as it was at the last run, or on the results of a plan date.
create table validations (
    plan_date date, -- The day whose results were validated. For an input table, the last day that was planned
    scenario varchar, -- Its scenario
    run_id varchar, -- Its row of runs. Null where a failure kept the date from being published
    table_name varchar, -- The input or result table
    expectation varchar, -- Its type in Great Expectations, such as expect_column_values_to_be_between
    column_name varchar, -- The column that it is about, or the first of several. Null for whole rows or the whole table
    suite varchar, -- built-in, or your own file, such as expectations/orders.json
    severity varchar, -- critical, warning or info
    success boolean, -- Whether it was met
    unexpected_count bigint, -- Rows that break it. Null where it is about the whole table, as a row count is
    rows_checked bigint, -- Rows that it was run on. For lapsed files and stopped readings, files
    observed_value varchar, -- What was found, such as the row count, where it is about the whole table
    description varchar, -- What it expects, in words
    warning varchar -- The warnings that it gave, one to a line, if it failed and is not critical
);

insert into validations by name
with last_run as (
    select plan_date, scenario, run_id from runs order by finished_at desc limit 1
)

select *
from warehouse.staging.input_validations
left join last_run on true;

insert into validations by name
from warehouse.main.result_validations
order by plan_date, scenario, rowid;
