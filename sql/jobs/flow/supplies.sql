-- One row is a location that is open and can supply a product that a flow order asks for.
with ordered_products as (
    select product
    from lines
    where handling = 'flow'
)

select
    location,
    product,
    units_per_day -- Null where the supply has no daily limit.
from clean.supplies
where product in (select product from ordered_products)
    -- A location that the scenario closes supplies nothing.
    and not list_contains(getvariable('close.locations'), location)
-- A fixed order makes the solver break ties in the same way on every run.
order by all
