-- One row is one of the thirty weightiest criteria of the last ranking.
select *
from last_of(criterion_weights)
order by weight desc, criterion
limit 30
