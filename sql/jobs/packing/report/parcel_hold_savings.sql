-- The one row is what holding parcels would have saved. There is no row if no parcel would have been held.
select
    count(*) as orders,
    sum(converted(saving, exchange_rate)) as saving,
    avg(delay_days) as mean_delay_days
from parcel_holds
join with_exchange_rates('shown_runs') using (run_id)
anti join (from plan_caveats where is_cancelled or cancelled_lines > 0) using (order_id)
where exchange_rate is not null
having count(*) > 0
