-- One row is what to book on a service under one tariff, at a point of the flow frontier.
create table results.flow_bookings (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    point integer not null, -- The point
    origin varchar not null, -- Where it starts
    destination varchar not null, -- Where it ends
    carrier varchar not null, -- The carrier
    mode varchar not null, -- The mode
    service varchar, -- The carrier's name for the service
    basis varchar not null, -- The tariff's basis
    quantity double not null, -- Units of all products
    vehicles integer, -- Whole vehicles, for a trip tariff
    cost decimal(18, 2) not null -- The carrier's charge, in the workspace currency
);
