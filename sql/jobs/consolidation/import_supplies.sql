-- One row is a location that is open and can supply a product that has a forecast. A blank total is no limit.
select
    location,
    product,
    coalesce(pallets_total::double, 'infinity') as pallets_total
from clean.supplies
semi join import_products using (product)
where not list_contains(getvariable('close.locations'), location)
order by all
