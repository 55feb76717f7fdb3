-- The one row is what holding parcels would have saved.
select count(*) as orders, sum(saving) as saving, avg(delay_days) as days
from parcel_holds
semi join shown_runs using (run_id)
having count(*) > 0
