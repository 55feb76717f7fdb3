-- One row is a location that is open and can supply a product that a flow order asks for.
select location, product, units_per_day
from clean.supplies
where product in (select product from lines where handling = 'flow')
    and not list_contains(getvariable('close.locations'), location)
order by all
