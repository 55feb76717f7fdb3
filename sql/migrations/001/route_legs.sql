-- One row is a leg of an efficient chain.
create table results.route_legs (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar not null, -- The order
    point integer not null, -- The chain's place on the frontier
    leg integer not null, -- Its place in the chain, from 1
    origin varchar not null, -- Where it starts
    destination varchar not null, -- Where it ends
    carrier varchar not null, -- The carrier
    mode varchar not null, -- The mode
    departs_at timestamptz not null, -- When it leaves
    arrives_at timestamptz not null, -- When it arrives, after any border wait and the transit
    wait_hours double not null, -- Hours from the last arrival, or from ready, to departure: transfer and cut-off included
    freight_cost decimal(18, 2) not null, -- The carrier's charge, in the workspace currency
    transfer_cost decimal(18, 2) not null, -- The transfer onto this leg, in the workspace currency
    service varchar, -- The carrier's name for the service
    voyage varchar, -- The voyage
    crossing varchar, -- The border crossing
    border_hours double not null, -- Hours from departure until across the border
    departs_local timestamp not null, -- The departure by the origin's clock
    arrives_local timestamp not null -- The arrival by the destination's clock
);
