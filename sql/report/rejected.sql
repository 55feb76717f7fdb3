-- One row is one of the first rejected values in the input files.
select
    file,
    line,
    column_name,
    reason,
    count(*) over () as rows_in_all
from rejected_rows
order by file, line
limit getvariable('row_limit')
