-- One row is the pallets of an order on one vehicle of the recommended point.
create table results.pickup_orders (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    destination varchar not null, -- The plant
    order_id varchar not null, -- The order
    vehicle_number integer not null, -- The vehicle
    carrier varchar not null, -- Its carrier
    path varchar not null, -- Its route, from depot to plant
    pallets integer not null, -- The order's pallets on it
    cost decimal(18, 2) not null -- Their share of the vehicle's hire and distance, in the workspace currency
);
