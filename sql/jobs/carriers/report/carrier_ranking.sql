-- One row is one of the thirty best carriers in the last ranking.
select *
from last_of(carrier_scores)
order by rank, carrier
limit 30
