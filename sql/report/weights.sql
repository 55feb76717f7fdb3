-- One row is a criterion of the last ranking.
from last_of(criterion_weights) order by weight desc, criterion limit 30
