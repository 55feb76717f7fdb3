-- One row is a parcel order line that may take part in a hold. A blank end is filled in as on the order's own day.
select
    line.order_id,
    line.order_date,
    coalesce(line.origin, lane.origin) as origin,
    coalesce(line.destination, lane.destination) as destination,
    line.product,
    line.quantity,
    line.weight_kg,
    line.ready_at,
    line.due_date
from staging.order_lines as line
anti join (from clean.orders where status = 'cancelled') as cancelled_lines using (order_id, product, product_line)
left join staging.parcel_lanes as lane
    on lane.given_origin is not distinct from line.origin
    and lane.given_destination is not distinct from line.destination
    and line.order_date between lane.first_day and lane.last_day
where line.handling = 'parcel'
    and line.problem is null
    -- With no discounts, holding can save nothing.
    and exists (from clean.parcel_discounts)
order by line.order_date
