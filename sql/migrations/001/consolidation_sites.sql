-- One row is a facility that is in use in a period.
create table results.consolidation_sites (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    period_start date not null, -- The first day of the period
    location varchar not null, -- The facility
    pallets double not null, -- Pallets that leave it
    fixed_cost decimal(18, 2) not null -- Its cost for the period, in the workspace currency
);
