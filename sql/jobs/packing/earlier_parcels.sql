-- One row is a line of today's parcel orders on a lane, or of the last ones before them, if some of those could have waited.
-- Days pair off in turn: one that took in earlier orders does not wait itself, so no order counts twice.
with history as (
    select l.*, min(due_date) over (partition by order_id) as order_due
    from staging.order_lines as l
    semi join (from lines where handling = 'parcel' and order_date = getvariable('plan_date')) as today
        on today.destination = l.destination and today.origin is not distinct from l.origin
    where handling = 'parcel' and problem is null and order_date <= getvariable('plan_date')
        and exists (from clean.parcel_discounts) and getvariable('packing.max_hold_days') > 0
        and order_id not in (select order_id from clean.orders where status = 'cancelled' or ready_at::date > order_date)
),

transit as (select origin, destination, ceil(max(minutes) / 1440)::integer as days from parcel_rates group by all),

dated as (
    select *, coalesce(order_due - coalesce(days, 0), date '9999-01-01') as last_day
    from history
    left join transit using (origin, destination)
),

days as (
    select
        origin, destination, order_date as day, lag(order_date) over lane as day_before,
        working_day(order_date) - working_day(day_before) as delay_days,
        coalesce(delay_days <= getvariable('packing.max_hold_days') and lag(max(last_day)) over lane >= order_date, false) as linked
    from dated
    group by origin, destination, order_date
    window lane as (partition by origin, destination order by order_date)
),

paired as (
    from (select *, max(day) filter (not linked) over (partition by origin, destination) as run_start from days)
    where day > run_start
    qualify day = getvariable('plan_date') and count(*) over (partition by origin, destination) % 2 = 1
)

select
    l.order_id, l.order_date, l.origin, l.destination, l.product, l.quantity, l.weight_kg, p.weight_kg as unit_kg,
    l.order_due as due_date, d.delay_days, d.day as held_until, l.last_day >= d.day as can_wait
from dated as l
join paired as d on d.destination = l.destination and d.origin is not distinct from l.origin 
    and l.order_date in (d.day_before, d.day)
left join clean.products as p using (product)
order by all
