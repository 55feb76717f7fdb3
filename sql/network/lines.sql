-- One row is a line to plan, with its product and its time zones. One that has a problem goes to no job.
select
    l.* exclude (problem),
    case
        when l.problem is not null then l.problem
        when list_contains(getvariable('close.locations'), l.origin) then l.origin || ' is closed in this scenario'
        when list_contains(getvariable('close.locations'), l.destination) then l.destination || ' is closed in this scenario'
        when l.handling = 'parcel' and list_contains(getvariable('close.modes'), 'parcel')
            then 'the parcel mode is closed in this scenario'
        when l.handling in ('route', 'pickup') and l.origin is null then 'it has no origin: fill one in'
        when l.handling <> 'parcel' and l.destination is null then 'it has no destination: fill one in'
        when l.handling <> 'parcel' and l.origin = l.destination then 'the order starts at its destination, ' || l.destination
    end as problem,
    p.weight_kg as unit_kg,
    p.length_cm, p.width_cm, p.height_cm,
    coalesce(p.units_per_pallet, 1) as units_per_pallet,
    round(p.max_transit_hours::decimal(24, 6) * 60)::bigint as shelf_minutes,
    p.spoilage_cost_per_hour,
    coalesce(o.timezone, getvariable('timezone')) as origin_zone,
    coalesce(d.timezone, getvariable('timezone')) as destination_zone
from open_lines as l
left join clean.products as p using (product)
left join clean.locations as o on o.location = l.origin
left join clean.locations as d on d.location = l.destination
order by l.order_id, l.product, l.quantity, l.actual_cost, l.weight_kg, l.ready_at, l.due_date
