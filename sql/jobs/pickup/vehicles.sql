-- One row is a type of vehicle that can be hired in this scenario, at this scenario's cost.
select
    carrier,
    depot,
    capacity_pallets,
    available,
    cost_per_km,
    -- A scenario may scale the hiring costs. The cost is widened first, so that the product cannot overflow.
    (hiring_cost::decimal(38, 6) * factor('hiring_costs', carrier, ''))::decimal(24, 6) as hiring_cost
from clean.vehicles
where not list_contains(getvariable('close.carriers'), carrier)
    and not list_contains(getvariable('close.locations'), depot)
order by all
