-- One row is a parcel order line that today's holds may depend on, if it was ordered today or earlier.
-- A lane's rows are those of its chain: the run of days with orders that ends today, each near enough to the next.
-- days_back numbers those days, from 0 for today, and delay_days are the working days until the next of them.
with todays_lanes as (
    select
        origin,
        destination,
        origin_zone,
        destination_zone,
        row_number() over (order by origin, destination) as lane_number
    from lines
    where handling = 'parcel'
        and problem is null
        and order_date = getvariable('plan_date')
        and destination is not null
        -- With no days to wait, holding can save nothing.
        and getvariable('packing.max_hold_days') > 0
    group by origin, destination, origin_zone, destination_zone
),

lines_on_lanes as (
    select
        todays_lanes.*,
        line.* exclude (origin, destination)
    from staging.parcel_lines as line
    join todays_lanes
        on todays_lanes.destination = line.destination
        and todays_lanes.origin is not distinct from line.origin
    where line.order_date <= getvariable('plan_date')
),

-- An order takes no part in holds if any of its lines is ready only after the order's own day.
history as (
    select *
    from lines_on_lanes
    anti join (
        select order_id
        from lines_on_lanes
        where ready_at is not null and local_date(ready_at, origin_zone) > order_date
    ) as unready_orders using (order_id)
),

-- A busy day has at least 50 more orders than the highest discount tier needs boxes. So it earns that tier by itself,
-- even if up to 50 cannot be packed. Holding from one busy day to the next gains nothing, so a chain ends there.
lane_days as (
    select
        lane_number,
        order_date,
        count(distinct order_id) >= (select max(min_boxes)::hugeint + 50 from clean.parcel_discounts) as is_busy
    from history
    group by lane_number, order_date
),

-- The window runs from today backwards, so the row before is the lane's next day.
linked_days as (
    select
        lane_number,
        order_date,
        row_number() over backwards - 1 as days_back,
        working_day(lag(order_date) over backwards) - working_day(order_date) as delay_days,
        coalesce(
            delay_days <= getvariable('packing.max_hold_days') and not (is_busy and lag(is_busy) over backwards),
            order_date = getvariable('plan_date')
        ) as is_linked
    from lane_days
    window backwards as (partition by lane_number order by order_date desc)
),

-- Going back from today, a lane's days are kept until the first that is not linked to the day after it.
chained_days as (
    select *
    from linked_days
    qualify bool_and(is_linked) over (partition by lane_number order by days_back)
),

-- A lane whose chain is today alone has no earlier orders to hold.
chains as (
    select *
    from chained_days
    qualify count(*) over (partition by lane_number) > 1
),

parcel_tariffs as (
    select valid_from, valid_to, currency
    from staging.tariffs
    where mode = 'parcel' or (mode is null and charge <> 'freight')
),

-- These are the days on which the parcel rates change. Days between two of them share one set of rates.
rate_changes as (
    select unnest([valid_from, valid_to + 1]) as day
    from parcel_tariffs
    union
    select date
    from clean.exchange_rates
    where currency in (select currency from parcel_tariffs)
),

-- Each day is priced at the rates of the last day that shares them, which for most is the plan date.
rates_dates as (
    select
        days.order_date,
        least(min(rate_changes.day) - 1, getvariable('plan_date')) as rates_date
    from (select distinct order_date from chains) as days
    left join rate_changes on rate_changes.day > days.order_date
    group by days.order_date
)

select
    line.order_id,
    line.product,
    line.quantity,
    line.weight_kg,
    products.weight_kg as unit_kg,
    products.commodity,
    order_date,
    line.ready_at,
    line.due_date,
    lane_number,
    line.origin,
    line.destination,
    line.origin_zone,
    line.destination_zone,
    chains.days_back,
    chains.delay_days,
    rates_dates.rates_date
from history as line
join chains using (lane_number, order_date)
join rates_dates using (order_date)
left join clean.products as products using (product)
order by line.order_id, line.product, line.quantity, line.weight_kg
