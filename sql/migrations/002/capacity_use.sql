-- One row is the units of an order line that its recommended plan puts on a departure that has a capacity.
create table results.capacity_use (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    job varchar not null, -- route or flow
    order_id varchar not null, -- The order
    product varchar not null, -- The product
    carrier varchar not null, -- The carrier
    mode varchar not null, -- The mode
    origin varchar not null, -- Where the leg starts
    destination varchar not null, -- Where it ends
    service varchar, -- The carrier's name for the service
    voyage varchar, -- The voyage
    departure_date date not null, -- The day of leaving, by the timetable's clock
    departure_time varchar, -- The time of leaving by that clock, such as 08:00. Null for a service on demand
    variant integer not null, -- Numbers the departures that differ only in transit time or crossing, from 1 for the fastest
    units decimal(38, 6) not null, -- Units of the line
    capacity_units decimal(38, 6) not null, -- The most units that the departure holds
    product_line integer not null default 1, -- Numbers the lines that the order has of this product, from 1
    line_id varchar -- The line's id, if it has one of its own
);
