-- One row is an efficient way to send all of the day's flow orders.
create table results.flow_frontier (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    point integer not null, -- Its place on the frontier, from 1 for the cheapest
    cost decimal(18, 2) not null, -- Freight and spoilage, in the workspace currency
    unit_hours double not null, -- Hours times units, summed over all paths
    recommended boolean not null, -- The cheapest point
    proven boolean not null, -- Whether it is proven efficient
    is_sample boolean not null, -- Whether the points are evenly spaced ones, and not all corners or all whole plans
    units double not null, -- Units that are sent
    unmet_units double not null -- Units that cannot be sent
);
