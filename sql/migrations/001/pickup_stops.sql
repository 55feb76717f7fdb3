-- One row is a stop of a hired vehicle, at a point of a plant's frontier.
create table results.pickup_stops (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    destination varchar not null, -- The plant, where the vehicle ends
    point integer not null, -- The point
    vehicle_number integer not null, -- The vehicle, from 1
    carrier varchar not null, -- Its carrier
    depot varchar not null, -- Where it starts
    stop_number integer not null, -- The stop's place in the route, from 1
    location varchar not null, -- The supplier
    pallets integer not null, -- Pallets collected there
    capacity_pallets integer not null, -- Pallets that the vehicle holds
    utilisation double not null, -- The vehicle's whole load over its capacity, from 0 to 1
    vehicle_km double not null -- The vehicle's whole route, in km
);
