-- One row is a point of the last pickup frontiers, for the dearest plants, thinned to about thirty.
with points as (
    select *, count(*) over own as points, min(total_cost) over own as least_total
    from last_of(pickup_frontier)
    window own as (partition by destination)
)

select *, (select count(distinct destination) from points) as plants
from points
where recommended or point = points or (point - 1) % ceil(points / 30) = 0
qualify dense_rank() over (order by least_total desc, destination) <= greatest(getvariable('most') // 25, 1)
order by least_total desc, destination, point
