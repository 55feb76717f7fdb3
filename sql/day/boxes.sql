-- One row is a box for a product that is ordered. Its cost is null where it has no shipping_cost.
with boxes as (select * replace (min(available) over (partition by box) as available) from clean.boxes)

select
    box as name, product, min_units, max_units, tare_kg, max_gross_kg, available,
    box_cost + (shipping_cost::decimal(38, 6) * factor('rates', '', 'parcel'))::decimal(24, 6) as cost
from boxes
where product in (select product from lines where handling = 'parcel')
order by all
