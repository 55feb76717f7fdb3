-- The queries of the report share these definitions.

.read totals/definitions.sql

-- One row is a shown run in the report's currency. Only these runs' plans are drawn in detail, with their prices.
create temp view priced_runs as
    select *
    from shown_runs
    where currency = (select arg_max(currency, finished_at) from shown_runs);

-- Gives a result table's rows from the last of those runs that has any. Not every job runs on every date.
create temp macro last_of(table_name) as table
    select *
    from query_table(table_name)
    where run_id = (
        select arg_max(run_id, plan_date)
        from query_table(table_name)
        semi join priced_runs using (run_id)
    );

-- Says whether a point is shown when its frontier is thinned to about thirty evenly spaced points, with both its ends.
create temp macro survives_thinning(point, points_in_all) as
    point = points_in_all or (point - 1) % ceil(points_in_all / 30) = 0;

-- One row is a location that can be put on a map.
create temp view places_with_coordinates as
    select
        location,
        latitude,
        longitude
    from locations
    where latitude is not null
        and longitude is not null
