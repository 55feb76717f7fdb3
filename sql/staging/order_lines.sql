-- One row is an order line that is planned on some date, with what holds for its whole order.
-- Rejected lines are kept, so that the rest of their order is not planned without them.
with lines as (
    select
        *,
        -- A blank handling follows the order's other lines, and failing that, whether the product has boxes.
        coalesce(
            handling,
            min(handling) over (partition by order_id),
            case
                when product in (select product from raw.boxes where product is not null) then 'parcel'
                else 'route'
            end
        ) as line_handling
    from raw.orders
    where order_id is not null
        -- A line that was cancelled on no known date is never planned.
        and not (status is not distinct from 'cancelled' and closed_date is null)
),

-- An order's lines must agree. min() gives the value that they share, and differs from max() where they do not.
orders as (
    select
        order_id,
        min(order_date) as first_date,
        min(origin) as origin,
        min(destination) as destination,
        min(line_handling) as handling,
        case
            when min(rejection) is not null
                then 'a line was rejected: ' || min(rejection)
            when min(order_date) <> max(order_date)
                then 'its lines have different order dates: give each its own order_id'
            when min(origin) <> max(origin)
                then 'its lines have different origins: give each its own order_id'
            when min(destination) <> max(destination)
                then 'its lines have different destinations: give each its own order_id'
            when min(line_handling) <> max(line_handling)
                then format('it mixes {} and {} lines: give them one handling', min(line_handling), max(line_handling))
        end as problem
    from lines
    group by order_id
)

select
    order_id,
    -- A line whose date could not be read is listed on the date of its order.
    coalesce(lines.order_date, orders.first_date) as order_date,
    -- A line is planned again on each date before open_until. Null means that it is planned only once.
    coalesce(lines.closed_date, case when lines.status = 'open' then date '9999-12-31' end) as open_until,
    orders.origin,
    orders.destination,
    orders.handling,
    orders.problem,
    lines.product,
    -- With the order and product, these two tell a line from all others. See totals/same_line.sql.
    lines.product_line,
    lines.own_line_id as line_id,
    lines.quantity,
    lines.weight_kg,
    lines.volume_cbm,
    lines.ready_at,
    lines.due_date,
    lines.actual_cost
from lines
join orders using (order_id)
where orders.first_date is not null
-- Stored by date, the lines of one plan date can be found without reading a long history.
order by coalesce(lines.order_date, orders.first_date)
