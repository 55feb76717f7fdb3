-- One row is one of the busiest lanes of a shown point.
select
    point,
    origin,
    destination,
    mode,
    sum(quantity) as quantity
from flow_bookings
semi join flow_points using (run_id, point)
group by point, origin, destination, mode
qualify row_number() over (
    partition by point
    order by sum(quantity) desc, origin, destination
) <= getvariable('row_limit')
order by all
