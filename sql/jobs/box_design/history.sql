-- One row is an order line, of any date, that boxes are designed for. It stands in for a day's open lines.
with orders_with_handling as (
    select order_id
    from clean.orders
    where handling is not null
)

select * exclude (open_until) replace (
    'parcel' as handling,
    -- With this date no line counts as ordered on the plan date, so packing looks for no holds.
    date '0001-01-01' as order_date,
    -- A design takes every unit at its product's weight, so the line's own weight is dropped.
    null::decimal(22, 10) as weight_kg
)
from staging.order_lines
-- A cancelled line was never packed.
anti join (from clean.orders where status = 'cancelled') as cancelled_lines using (order_id, product, product_line)
where handling = 'parcel'
    -- A shipper with no boxes yet has no parcels by default, so every order that names no handling is taken.
    or (not exists (from raw.boxes) and order_id not in (select order_id from orders_with_handling))
