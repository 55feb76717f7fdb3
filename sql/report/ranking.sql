-- One row is a carrier in the last ranking.
from last_of(carrier_scores) order by rank, carrier limit 30
