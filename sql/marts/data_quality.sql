-- One row is an input table as it was at the last run.
create table data_quality (
    table_name varchar, -- The input table
    rows_read bigint, -- Rows, after repeats and overridden rows are left out
    rows_rejected bigint, -- Those with a bad value
    rows_overridden bigint, -- Rows that a later file replaced
    expectations integer, -- Expectations that were run on it
    expectations_failed integer, -- Those that found a bad value
    rejected_share double -- rows_rejected over rows_read, from 0 to 1
);

insert into data_quality by name
select *, rows_rejected / rows_read as rejected_share
from warehouse.staging.load_summary
where rows_read > 0;
