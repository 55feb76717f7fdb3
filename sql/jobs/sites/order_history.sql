-- One row is all that an origin with coordinates sent to a destination before the plan date. A cancelled line was never sent.
with earlier_lines as (
    select
        line.destination,
        line.origin,
        line.quantity,
        -- A line's own weight comes before that of its product.
        coalesce(line.weight_kg, (line.quantity::double * products.weight_kg)::decimal(38, 10)) as kg
    from staging.order_lines as line
    anti join (from clean.orders where status = 'cancelled') as cancelled_lines using (order_id, product, product_line)
    left join clean.products as products using (product)
    where line.order_date < getvariable('plan_date')
        and line.problem is null
        and line.destination <> line.origin
)

select
    line.destination,
    line.origin,
    place.latitude::double as latitude,
    place.longitude::double as longitude,
    sum(line.quantity)::double as units,
    -- The weight is unknown unless every line has one, because a part of it would understate the origin.
    if(bool_and(line.kg is not null), sum(line.kg), null)::double as kg
from earlier_lines as line
join clean.locations as place on place.location = line.origin
where place.latitude is not null and place.longitude is not null
group by all
order by all
