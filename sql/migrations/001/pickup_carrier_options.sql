-- One row is the least total cost for a plant with one carrier alone, or with the best mix.
create table results.pickup_carrier_options (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    destination varchar not null, -- The plant
    carrier varchar not null, -- The carrier, or best mix
    is_mix boolean not null, -- Whether this is the best mix
    transport_cost decimal(18, 2) not null, -- Distance times the vehicles' km rates, in the workspace currency
    hiring_cost decimal(18, 2) not null, -- The hire of the vehicles, in the workspace currency
    total_cost decimal(18, 2) not null, -- The two together, in the workspace currency
    vehicles integer not null, -- Vehicles hired
    utilisation double, -- Pallets over the vehicles' capacity, from 0 to 1
    pallets_left integer not null, -- Pallets that are not collected
    extra_cost decimal(18, 2), -- total_cost less that of the best mix, in the workspace currency. Null if it collects less
    proven boolean not null -- Whether it is proven that no such plan costs less in total
);
