-- One row is what an origin with coordinates sent to a destination before the plan date.
select
    l.destination, l.origin, o.latitude::double as latitude, o.longitude::double as longitude,
    sum(l.quantity)::double as units,
    if(
        bool_and(coalesce(l.weight_kg, p.weight_kg) is not null),
        sum(coalesce(l.weight_kg, (l.quantity::double * p.weight_kg)::decimal(38, 10))),
        null
    )::double as kg
from staging.order_lines as l
join clean.locations as o on o.location = l.origin
left join clean.products as p using (product)
where l.order_date < getvariable('plan_date') and l.problem is null and l.destination <> l.origin
    and o.latitude is not null and o.longitude is not null
group by all
order by all
