-- One row is a packed box.
create table results.packing_plans (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar not null, -- The order
    box_number integer not null, -- Its number in the order, from 1
    box varchar not null, -- The box type
    product varchar not null, -- What it holds
    units integer not null, -- Units in the box
    gross_kg decimal(18, 6), -- Its weight with the box, in kg
    cost decimal(18, 2) not null, -- The box and its shipping, in the workspace currency
    carrier varchar, -- The carrier, for a box that is priced from tariffs
    size_cm varchar -- The box's length, width and height, in cm
);
