-- One row is a bad value in the inputs as they were at the last run. Once mended, it is gone.
create table rejected_rows (
    plan_date date, -- The last day that was planned
    scenario varchar, -- Its scenario
    run_id varchar, -- Its row of runs
    table_name varchar, -- The input table
    file varchar, -- The file under inputs/, with any sheet in brackets
    line bigint, -- The line or spreadsheet row, from 1. In Parquet and JSON documents, the record's number
    column_name varchar, -- The file's header. Null for a fault of the whole row
    value varchar, -- The value, up to 200 characters
    reason varchar, -- What is wrong, and how to mend it
    row_key varchar -- What identifies the row, such as its order and product
);

insert into rejected_rows by name
with last_run as (select plan_date, scenario, run_id from runs order by finished_at desc limit 1)

select *
from warehouse.staging.rejected_rows
left join last_run on true
order by table_name, file, line, column_name;
