-- One row is a rejected value that is shown.
select file, line, column_name, reason, count(*) over () as total
from rejected_rows
order by file, line
limit getvariable('most')
