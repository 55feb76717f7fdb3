-- Fills capacity_use for the plans of format 1, which kept neither an order's units nor a departure's capacity.
-- Both come from the inputs that were loaded last. A leg is left out if those do not say which departure it takes.

-- A new warehouse has loaded no inputs. These empty tables stand in for them, until the first load drops them.
create schema if not exists raw;
create schema if not exists staging;
create table if not exists staging.order_lines (
    order_id varchar, product varchar, quantity decimal(18, 6), order_date date, open_until date
);
create table if not exists raw.timetables (
    carrier varchar, mode varchar, origin varchar, destination varchar, service varchar, voyage varchar,
    weekdays varchar, departure_date date, departure_time time, timezone varchar, valid_from date, valid_to date,
    transit_hours decimal(18, 6), crossing varchar, lane varchar, capacity_units decimal(18, 6), rejection varchar
);

insert into results.capacity_use by name
with listings as (
    select
        *,
        strftime(date '2000-01-01' + departure_time, '%H:%M') as clock,
        (round(transit_hours * 60), coalesce(crossing, ''), if(crossing is null, '', lane)) as journey,
        -- DuckDB is only given the zones that it knows. A fixed offset, such as UTC-06:00, is added by hand.
        if(timezone in (select name from pg_timezone_names()), timezone, null) as named_zone,
        if(timezone like 'UTC___:__', try_cast(ltrim(timezone[4:], '+') || ':00' as interval), null) as fixed_offset
    from raw.timetables
    semi join (from raw.timetables where capacity_units is not null) using (carrier, origin, destination)
    where rejection is null
),

route_cargo as (
    select
        legs.*,
        'route' as job,
        lines.product,
        lines.quantity as units,
        contains(runs.settings, '"timing":"timetable"') as is_timed,
        (epoch(legs.arrives_at) - epoch(legs.departs_at)) / 3600 - legs.border_hours as hours
    from results.route_legs as legs
    semi join listings using (carrier, origin, destination)
    semi join (from results.route_frontier where recommended) using (run_id, order_id, point)
    join results.runs using (run_id)
    join staging.order_lines as lines using (order_id)
    where lines.order_date = legs.plan_date or (lines.order_date < legs.plan_date and legs.plan_date < lines.open_until)
),

flow_legs as (
    select
        run_id,
        order_id,
        product,
        quantity,
        unnest(string_split(carriers, ' > ')) as carrier,
        unnest(string_split(path, ' > ')[:-2]) as origin,
        unnest(string_split(path, ' > ')[2:]) as destination
    from results.flow_shipments
    where point = 1
),

-- A path names no service. So where a carrier has several on a lane, each order takes its share of each.
flow_cargo as (
    select
        bookings.* exclude (quantity),
        'flow' as job,
        flow_legs.order_id,
        flow_legs.product,
        flow_legs.quantity * bookings.share as units,
        false as is_timed
    from flow_legs
    join (
        select *, quantity / sum(quantity) over (partition by run_id, carrier, origin, destination) as share
        from results.flow_bookings
        where point = 1 and quantity > 0
    ) as bookings using (run_id, carrier, origin, destination)
),

cargo as materialized (
    select *, row_number() over () as cargo_number
    from (from route_cargo union all by name from flow_cargo)
),

running_listings as (
    select
        cargo.* exclude (voyage),
        listings.voyage,
        listings.clock,
        listings.capacity_units,
        abs(listings.transit_hours - cargo.hours) as hours_apart,
        case
            when listings.timezone is null then departs_local
            when fixed_offset is not null then make_timestamp(epoch_us(departs_at)) + fixed_offset
            else timezone(named_zone, departs_at)
        end as leaves_at,
        if(is_timed, leaves_at::date, plan_date) as day,
        dense_rank() over (partition by cargo_number, listings.voyage, clock order by journey) as variant
    from cargo
    join listings using (carrier, mode, origin, destination)
    where listings.service is not distinct from cargo.service
        and (job = 'flow' or listings.voyage is not distinct from cargo.voyage)
        and (not is_timed or clock is null or clock = strftime(leaves_at, '%H:%M'))
        and day between coalesce(valid_from, day) and coalesce(valid_to, day)
        and day = coalesce(listings.departure_date, day)
        and coalesce(contains(weekdays, lower(strftime(day, '%a'))), true)
),

nearest_listings as (
    from running_listings
    qualify rank() over (partition by cargo_number order by hours_apart) = 1
),

known_departures as (
    select
        cargo_number, plan_date, scenario, run_id, job, order_id, product, units,
        carrier, mode, origin, destination, service, voyage, variant,
        day as departure_date,
        clock as departure_time,
        max(capacity_units) as capacity_units
    from nearest_listings
    group by all
),

certain_departures as (
    from known_departures
    qualify count(*) over (partition by cargo_number) = 1
)

select
    * exclude (cargo_number, units),
    sum(units) as units
from certain_departures
where capacity_units is not null
group by all;
