-- The one row is what holding parcels would have saved. There is no row if no parcel would have been held.
select
    count(*) as orders,
    sum(saving) as saving,
    avg(delay_days) as mean_delay_days
from parcel_holds
semi join shown_runs using (run_id)
having count(*) > 0
