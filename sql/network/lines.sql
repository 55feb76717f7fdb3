-- One row is an order line to plan, with its product and its time zones.
-- A line that has a problem goes to no job, and the problem is published as the reason why its order is unplanned.
-- A parcel's blank end is filled in before all else, so that its zone, closures, rates and holds go by the same lane.
with filled_lines as (
    select open_lines.* replace (
        coalesce(open_lines.origin, if(handling = 'parcel', lane.origin, null)) as origin,
        coalesce(open_lines.destination, if(handling = 'parcel', lane.destination, null)) as destination
    )
    from open_lines
    left join (from staging.parcel_lanes where getvariable('plan_date') between first_day and last_day) as lane
        on lane.given_origin is not distinct from open_lines.origin
        and lane.given_destination is not distinct from open_lines.destination
),

-- Pickups are planned for the plan date itself, so they cannot take goods that are ready only on a later day.
unready_orders as (
    select
        order_id,
        local_date(max(ready_at), coalesce(any_value(origins.timezone), getvariable('timezone'))) as ready_day
    from open_lines
    left join clean.locations as origins on origins.location = open_lines.origin
    where handling = 'pickup' and ready_at is not null
    group by order_id
    having ready_day > getvariable('plan_date')
)

select
    open_lines.* exclude (problem),
    case
        when open_lines.problem is not null
            then open_lines.problem
        when list_contains(getvariable('close.locations'), open_lines.origin)
            then open_lines.origin || ' is closed in this scenario'
        when list_contains(getvariable('close.locations'), open_lines.destination)
            then open_lines.destination || ' is closed in this scenario'
        when open_lines.handling = 'parcel' and list_contains(getvariable('close.modes'), 'parcel')
            then 'the parcel mode is closed in this scenario'
        -- A flow order may take its origin from the supplies, and a parcel can be packed with neither end known.
        when open_lines.handling in ('route', 'pickup') and open_lines.origin is null
            then 'it has no origin: fill one in'
        when open_lines.handling <> 'parcel' and open_lines.destination is null
            then 'it has no destination: fill one in'
        when open_lines.handling <> 'parcel' and open_lines.origin = open_lines.destination
            then 'the order starts at its destination, ' || open_lines.destination
        when unready_orders.ready_day is not null
            then format('it is not ready until {}: give it the status open, to plan it then', unready_orders.ready_day)
    end as problem,
    products.weight_kg as unit_kg,
    products.commodity,
    products.length_cm,
    products.width_cm,
    products.height_cm,
    coalesce(products.units_per_pallet, 1) as units_per_pallet,
    round(products.max_transit_hours::decimal(24, 6) * 60)::bigint as shelf_minutes,
    products.spoilage_cost_per_hour,
    coalesce(origins.timezone, getvariable('timezone')) as origin_zone,
    coalesce(destinations.timezone, getvariable('timezone')) as destination_zone
from filled_lines as open_lines
left join unready_orders using (order_id)
left join clean.products as products using (product)
left join clean.locations as origins on origins.location = open_lines.origin
left join clean.locations as destinations on destinations.location = open_lines.destination
-- Sorting by content keeps the date's fingerprint the same when the files only change their order.
order by
    open_lines.order_id,
    open_lines.product,
    open_lines.product_line,
    open_lines.quantity,
    open_lines.actual_cost,
    open_lines.weight_kg,
    open_lines.volume_cbm,
    open_lines.ready_at,
    open_lines.due_date
