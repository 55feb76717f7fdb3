-- One row is a point of the last flow frontier, thinned to about thirty.
select *, count(*) over () as points
from last_of(flow_frontier)
qualify point = points or (point - 1) % ceil(points / 30) = 0
order by point
