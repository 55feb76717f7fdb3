-- One row is a box for a product that is packed. A rated one has no shipping_cost, so its cost is the box's alone.
with boxes as (select * replace (min(available) over (partition by box) as available) from clean.boxes)

select
    box as name, product, min_units, max_units, tare_kg, max_gross_kg, available, box_cost,
    box_cost + coalesce((shipping_cost::decimal(38, 6) * factor('rates', '', 'parcel'))::decimal(24, 6), 0) as cost,
    shipping_cost is null as rated,
    coalesce(length_cm::decimal(38, 6) * width_cm * height_cm, 0) as volume_cm3,
    replace(format('{} × {} × {} ', length_cm::double, width_cm::double, height_cm::double), '.0 ', ' ')[:-2] as size_cm
from boxes
where product in (select product from lines where handling = 'parcel' union select product from earlier_parcels)
order by all
