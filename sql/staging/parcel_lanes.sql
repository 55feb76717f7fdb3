-- One row is a span of days on which a parcel with a blank origin or destination can mean just one lane.
-- given_origin and given_destination are the order's, and origin and destination those of the only parcel tariffs that
-- fit. No scenario changes this, so closing a lane never sends an order elsewhere.
with lanes as (
    select distinct
        origin,
        destination,
        coalesce(valid_from, date '0001-01-01') as first_day,
        coalesce(valid_to, date '9999-12-31') as last_day
    from clean.tariffs
    where mode = 'parcel'
),

-- Each lane is listed three times: for orders that give only its origin, only its destination, or neither.
-- The two unnests run side by side, and do not multiply.
fitting_lanes as (
    select
        unnest([origin, null, null]) as given_origin,
        unnest([null, destination, null]) as given_destination,
        *
    from lanes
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
having min(lane.origin) = max(lane.origin) and min(lane.destination) = max(lane.destination)
