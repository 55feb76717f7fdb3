-- One row is a centre or port. A blank limit is no limit.
select
    location,
    fixed_cost::double as fixed_cost,
    coalesce(pallets_per_period::double, 'infinity') as pallets_per_period,
    coalesce(pallets_total::double, 'infinity') as pallets_total
from clean.facilities
order by all
