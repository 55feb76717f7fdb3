-- One row is an input table as it was at the last run.
-- rows_read less rows_rejected is the number of rows in the published table of that name.
-- rows_read, rows_overridden and rows_repeated add up to the rows that the files gave.
create table data_quality (
    table_name varchar, -- The input table
    rows_read bigint, -- Rows, after repeats and overridden rows are left out
    rows_rejected bigint, -- Those with a bad value
    rows_overridden bigint, -- Rows that a later file replaced
    expectations integer, -- Expectations that were run on it
    expectations_failed integer, -- Those that found a bad value
    rejected_share double, -- rows_rejected over rows_read, from 0 to 1
    rows_repeated bigint -- Rows that were dropped because their own file has them already
);

insert into data_quality by name
with expectation_counts as (
    select
        table_name,
        count(*) as run,
        count(*) filter (not success) as failed
    from warehouse.staging.input_validations
    group by table_name
)

select
    table_name,
    rows_read,
    rows_rejected,
    rows_overridden,
    coalesce(expectation_counts.run, 0) as expectations,
    coalesce(expectation_counts.failed, 0) as expectations_failed,
    rows_rejected / rows_read as rejected_share,
    rows_repeated
from warehouse.staging.load_summary
left join expectation_counts using (table_name)
where rows_read > 0
order by load_summary.rowid;
