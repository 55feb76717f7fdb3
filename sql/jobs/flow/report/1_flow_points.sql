-- One row is a point of the last flow frontier, which is thinned if it is long.
select
    *,
    count(*) over () as points_in_all
from last_of(flow_frontier)
qualify survives_thinning(point, points_in_all)
order by point
