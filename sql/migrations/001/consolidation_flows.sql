-- One row is the pallets of a product on a service in a period.
create table results.consolidation_flows (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    period_start date not null, -- The first day of the period of leaving
    origin varchar not null, -- Where it starts
    destination varchar not null, -- Where it ends
    carrier varchar not null, -- The carrier
    mode varchar not null, -- The mode
    service varchar, -- The carrier's name for the service
    product varchar not null, -- The product
    pallets double not null, -- Pallets
    arrival_period date not null -- The first day of the period of arrival
);
