-- One row is a vehicle at a point.
select
    destination, point, vehicle_number, carrier, depot, capacity_pallets, vehicle_km, sum(pallets) as pallets,
    list(location order by stop_number) as stops, list(pallets order by stop_number) as loads
from pickup_stops
semi join pickup_points using (run_id, destination, point)
group by all
order by all
