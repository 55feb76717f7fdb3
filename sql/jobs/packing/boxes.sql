-- One row is a box type as it takes one product, for the products that are packed today or priced for a hold.
with limited_boxes as (
    -- `available` counts a box type over all its products. Where a type's rows differ, the least applies.
    select * replace (min(available) over (partition by box) as available)
    from clean.boxes
),

packed_products as (
    select product from lines where handling = 'parcel'
    union
    select product from earlier_parcels
)

select
    box as name,
    product,
    min_units,
    max_units,
    tare_kg,
    max_gross_kg,
    available,
    box_cost,
    -- The scenario's factor on rates applies to the shipping, and not to the box itself.
    box_cost + coalesce((shipping_cost::decimal(38, 6) * factor('rates', '', 'parcel'))::decimal(24, 6), 0) as cost,
    -- A rated box has no shipping_cost. Its `cost` is the box's alone, and the parcel tariffs price its shipping.
    shipping_cost is null as rated,
    length_cm,
    width_cm,
    height_cm,
    -- The size as a packing slip shows it, such as 80 × 60 × 12.5: whole numbers lose their ".0".
    regexp_replace(
        format('{} × {} × {}', length_cm::double, width_cm::double, height_cm::double), '\.0\b', '', 'g'
    ) as size_cm
from limited_boxes
where product in (select product from packed_products)
order by all
