-- One row is a carrier alone, or the best mix.
from pickup_carrier_options
semi join pickup_points using (run_id, destination)
order by destination, is_mix desc, pallets_left, total_cost
