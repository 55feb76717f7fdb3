-- One row is what to book on a service under one tariff in a period.
create table results.consolidation_trips (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    period_start date not null, -- The first day of the period of leaving
    origin varchar not null, -- Where it starts
    destination varchar not null, -- Where it ends
    carrier varchar not null, -- The carrier
    mode varchar not null, -- The mode
    service varchar, -- The carrier's name for the service
    basis varchar not null, -- The tariff's basis
    vehicles integer, -- Whole trucks or containers, for a trip tariff
    pallets double not null, -- Pallets of all products
    utilisation double, -- Pallets over the vehicles' capacity, from 0 to 1
    cost decimal(18, 2) not null, -- The carrier's charge, in the workspace currency
    arrival_period date not null -- The first day of the period of arrival
);
