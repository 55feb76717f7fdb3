-- One row is the units of an order line that cannot be sent, at a point of the flow frontier.
create table results.flow_shortfalls (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    point integer not null, -- The point
    order_id varchar not null, -- The order
    product varchar not null, -- The product
    quantity double not null, -- Units that are left
    reason varchar not null -- The limit that binds
);
