-- One row is a holiday that may keep a parcel from leaving. A null carrier or location stands for all of them.
with days as (
    select getvariable('plan_date') as day
    union all
    select order_date from earlier_parcels
    union all
    select local_date(ready_at, origin_zone)
    from lines
    where handling = 'parcel' and ready_at is not null and local_date(ready_at, origin_zone) > getvariable('plan_date')
)

select distinct
    date,
    carrier,
    location
from clean.holidays
-- Holidays more than two months ahead are left out, so that adding next year's makes no date stale.
where date between (select min(day) from days) and (select max(day) from days) + 60
order by all
