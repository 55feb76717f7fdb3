-- One row is a product that has a forecast. One that `products` does not list is free to hold, and is never expedited.
with forecast_products as (
    select distinct product
    from forecasts
)

select
    product,
    commodity,
    weight_kg,
    coalesce(units_per_pallet, 1) as units_per_pallet,
    coalesce(length_cm::double * width_cm * height_cm, 0) as volume_cm3,
    coalesce(holding_cost, 0)::double as holding_cost,
    expedite_cost::double as expedite_cost
from forecast_products
left join clean.products using (product)
order by all
