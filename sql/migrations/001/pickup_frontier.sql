-- One row is an efficient fleet for a plant: no other is cheaper both to hire and to drive.
create table results.pickup_frontier (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    destination varchar not null, -- The plant
    point integer not null, -- Its place on the frontier, from 1 for the least hiring cost
    transport_cost decimal(18, 2) not null, -- Distance times the vehicles' km rates, in the workspace currency
    hiring_cost decimal(18, 2) not null, -- The hire of the vehicles, in the workspace currency
    total_cost decimal(18, 2) not null, -- The two together, in the workspace currency
    vehicles integer not null, -- Vehicles hired
    utilisation double, -- Pallets over the vehicles' capacity, from 0 to 1
    pallets_left integer not null, -- Pallets that are not collected
    proven boolean not null, -- Whether it is proven efficient
    recommended boolean not null, -- The point with the least total cost
    transport_bound decimal(18, 2) -- No plan that hires for as little has a lower transport cost, in the workspace currency
);
