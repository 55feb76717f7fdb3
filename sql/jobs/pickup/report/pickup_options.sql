-- One row is the best mix of carriers for a shown plant, or one carrier alone.
select *
from pickup_carrier_options
semi join pickup_points using (run_id, destination)
order by destination, is_mix desc, pallets_left, total_cost
