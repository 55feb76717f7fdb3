-- One row is a carrier in the analytic hierarchy process.
create table results.carrier_scores (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    carrier varchar not null, -- The carrier
    score double not null, -- Its weighted share, from 0 to 1
    rank integer not null -- From 1 for the best. Equal scores share a rank
);
