-- One row is the units of an order line on one path, at a point of the flow frontier.
create table results.flow_shipments (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    point integer not null, -- The point
    order_id varchar not null, -- The order
    product varchar not null, -- The product
    path varchar not null, -- Its locations
    carriers varchar not null, -- The carrier of each leg
    quantity double not null, -- Units
    hours double not null, -- Hours in transit, at transfers and at borders
    cost decimal(18, 2) not null, -- Its share of the point's cost, in the workspace currency
    origin varchar not null, -- Where it starts
    destination varchar not null, -- Where it ends
    crossings varchar -- Each border crossing, with its lane
);
