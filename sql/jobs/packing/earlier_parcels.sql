-- One row is a parcel order line of today, or of the last earlier day with orders on the same lane.
-- A lane has rows only if some of that earlier day's orders could have been held until today.
with todays_lanes as (
    select
        origin,
        destination
    from lines
    where handling = 'parcel'
        and order_date = getvariable('plan_date')
),

cancelled_or_unready_orders as (
    select order_id
    from clean.orders
    where status = 'cancelled'
        or ready_at::date > order_date
),

history as (
    select
        order_lines.*,
        min(due_date) over (partition by order_id) as order_due_date
    from staging.order_lines as order_lines
    semi join todays_lanes
        on todays_lanes.destination = order_lines.destination
        and todays_lanes.origin is not distinct from order_lines.origin
    where handling = 'parcel'
        and problem is null
        and order_date <= getvariable('plan_date')
        and order_id not in (select order_id from cancelled_or_unready_orders)
        -- With no discounts, or no days to wait, holding can save nothing.
        and exists (from clean.parcel_discounts)
        and getvariable('packing.max_hold_days') > 0
),

longest_transit as (
    select
        origin,
        destination,
        ceil(max(minutes) / (24 * 60))::integer as transit_days
    from parcel_rates
    group by origin, destination
),

lines_with_deadline as (
    select
        *,
        -- The last day on which the order can leave and still be on time. With no due date, any day will do.
        coalesce(order_due_date - coalesce(transit_days, 0), date '9999-01-01') as leave_by
    from history
    left join longest_transit using (origin, destination)
),

lane_days as (
    select
        origin,
        destination,
        order_date as day,
        lag(order_date) over lane as previous_day,
        working_day(order_date) - working_day(previous_day) as delay_days,
        -- Whether the lane's previous day is recent enough, and has an order that could wait until this day.
        coalesce(
            delay_days <= getvariable('packing.max_hold_days') and lag(max(leave_by)) over lane >= order_date,
            false
        ) as previous_can_wait
    from lines_with_deadline
    group by origin, destination, order_date
    window lane as (partition by origin, destination order by order_date)
),

-- A chain is a run of days on a lane, each of which could wait for the next. The latest chain ends today.
chained_days as (
    select
        *,
        max(day) filter (not previous_can_wait) over (partition by origin, destination) as latest_chain_start
    from lane_days
),

-- The days of a chain pair off in turn: the first waits for the second, the third for the fourth, and so on. A day
-- that takes in earlier orders does not wait itself, so no order counts twice. Today therefore takes in orders only
-- if an odd number of days follow the chain's start.
todays_holds as (
    select *
    from chained_days
    where day > latest_chain_start
    qualify day = getvariable('plan_date')
        and count(*) over (partition by origin, destination) % 2 = 1
)

select
    line.order_id,
    line.order_date,
    line.origin,
    line.destination,
    line.product,
    line.quantity,
    line.weight_kg,
    products.weight_kg as unit_kg,
    line.order_due_date as due_date,
    hold.delay_days,
    hold.day as held_until,
    line.leave_by >= hold.day as can_wait
from lines_with_deadline as line
join todays_holds as hold
    on hold.destination = line.destination
    and hold.origin is not distinct from line.origin
    and line.order_date in (hold.previous_day, hold.day)
left join clean.products as products using (product)
order by all
