-- One row is an efficient chain for an order: no other is both cheaper and faster.
create table results.route_frontier (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar not null, -- The order
    point integer not null, -- Its place on the frontier, from 1 for the cheapest
    cost decimal(18, 2) not null, -- Freight, transfers and spoilage, in the workspace currency
    hours double not null, -- Hours from ready to arrival
    arrives_at timestamptz not null, -- When it arrives
    path varchar not null, -- Its locations
    modes varchar not null, -- The mode of each leg
    carriers varchar not null, -- The carrier of each leg
    on_time boolean, -- Whether it arrives by the due date. Null without one
    recommended boolean not null, -- The cheapest point that is on time, else the fastest
    spoilage_cost decimal(18, 2) not null, -- The part of cost for hours over the shelf life, in the workspace currency
    arrives_local timestamp not null -- The arrival by the destination's clock
);
