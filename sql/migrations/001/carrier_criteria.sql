-- One row is a carrier on one criterion.
create table results.carrier_criteria (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    criterion varchar not null, -- The criterion
    carrier varchar not null, -- The carrier
    share double not null, -- Its share on the criterion, from 0 to 1
    consistency_ratio double -- Of the judgements on this criterion. Null for a measured one
);
