-- One row is a line of a recommended price: one tariff's charge on a leg or on a parcel box.
create table results.charges (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar, -- The order
    load_id varchar, -- The load, for freight that several orders share
    leg integer, -- The leg of the order's recommended chain. Its lines add up to its freight_cost in route_legs
    box_number integer, -- The box of a parcel order. Its lines add up to its cost in packing_plans, less its box_cost in boxes
    carrier varchar not null, -- The carrier
    charge varchar not null, -- freight, or the name of a surcharge
    basis varchar not null, -- What the tariff counts
    equipment varchar, -- The vehicle or container that the tariff names
    count decimal(38, 6) not null, -- What was counted, in the unit of the basis. For percent, a hundredth of the freight
    amount decimal(18, 2) not null, -- The charge, in the workspace currency
    file varchar not null, -- The file under inputs/ that gave the tariff
    line bigint not null -- The tariff's line there
);
