-- One row is a vehicle of a shown point, with its stops in order and the pallets that it loads at each.
select
    destination,
    point,
    vehicle_number,
    carrier,
    depot,
    capacity_pallets,
    vehicle_km,
    sum(pallets) as pallets,
    list(location order by stop_number) as stops,
    list(pallets order by stop_number) as pallets_by_stop
from pickup_stops
semi join pickup_points using (run_id, destination, point)
group by all
order by all
