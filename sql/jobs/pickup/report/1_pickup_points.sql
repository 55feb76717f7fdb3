-- One row is a point of the last pickup frontier of one of the dearest plants.
-- A long frontier is thinned, but keeps its recommended point.
with frontiers as (
    select
        *,
        count(*) over plant as points_in_all,
        min(total_cost) over plant as least_total_cost
    from last_of(pickup_frontier)
    window plant as (partition by destination)
)

select
    *,
    (select count(distinct destination) from frontiers) as plants_in_all
from frontiers
where recommended or survives_thinning(point, points_in_all)
-- A plant brings every vehicle of every point, so it counts as 25 rows against the limit.
qualify dense_rank() over (order by least_total_cost desc, destination) <= greatest(getvariable('row_limit') // 25, 1)
order by least_total_cost desc, destination, point
