-- One row is a span of days on which a parcel with a blank origin or destination can mean just one lane.
-- given_origin and given_destination are the order's, and origin and destination those of the only parcel tariffs that
-- fit. No scenario changes this, so closing a lane never sends an order elsewhere.
-- A zone fits the places that it holds, but is never filled in, as it is no one place.
with zone_names as (
    select distinct carrier, zone
    from clean.zones
),

freight as (
    select distinct
        carrier,
        origin,
        destination,
        coalesce(valid_from, date '0001-01-01') as first_day,
        coalesce(valid_to, date '9999-12-31') as last_day
    from clean.tariffs
    where mode = 'parcel' and charge = 'freight'
),

lanes as (
    select
        *,
        exists (from zone_names as named where zone = origin and coalesce(named.carrier = freight.carrier, true))
            as is_from_zone,
        exists (from zone_names as named where zone = destination and coalesce(named.carrier = freight.carrier, true))
            as is_to_zone
    from freight
),

-- Each lane is listed for orders that give neither end, only an origin that it fits, or only such a destination.
fitting_lanes as (
    select
        null as given_origin,
        null as given_destination,
        origin,
        destination,
        is_from_zone or is_to_zone as leaves_a_zone,
        first_day,
        last_day
    from lanes
    union
    select coalesce(held.location, lanes.origin) as place, null, place, destination, is_to_zone, first_day, last_day
    from lanes
    left join staging.parcel_ends as held
        on held.zone = lanes.origin
        and coalesce(held.carrier = lanes.carrier, true)
        and coalesce(held.origin = held.location, true)
    union
    select null, coalesce(held.location, destination) as place, lanes.origin, place, is_from_zone, first_day, last_day
    from lanes
    left join staging.parcel_ends as held
        on held.zone = lanes.destination
        and coalesce(held.carrier = lanes.carrier, true)
        and (held.origin is null or held.origin = lanes.origin or is_from_zone)
),

changes as (
    select distinct
        given_origin,
        given_destination,
        unnest([first_day, last_day + 1]) as day
    from fitting_lanes
),

-- The same lanes fit on every day from one change until the next.
spans as (
    select
        given_origin,
        given_destination,
        day as first_day,
        lead(day) over (partition by given_origin, given_destination order by day) - 1 as last_day
    from changes
)

select
    spans.*,
    any_value(lane.origin) as origin,
    any_value(lane.destination) as destination
from spans
join fitting_lanes as lane
    on lane.given_origin is not distinct from spans.given_origin
    and lane.given_destination is not distinct from spans.given_destination
    and spans.first_day between lane.first_day and lane.last_day
group by all
having min(lane.origin) = max(lane.origin)
    and min(lane.destination) = max(lane.destination)
    and not bool_or(lane.leaves_a_zone)
