-- One row is one of the first five notes on the input files.
select *
from input_notes
limit 5
