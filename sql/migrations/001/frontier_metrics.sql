-- One row is a method's own points for a problem, against those of all methods that ran.
create table results.frontier_metrics (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    job varchar not null, -- The job
    subject varchar not null, -- The plant
    method varchar not null, -- heuristic, milp, augmecon2 or wrmcgp
    points integer not null, -- Its points
    absolute_dominance double not null, -- The share of the combined frontier that it found, from 0 to 1
    rpos double not null, -- The share of its points that survive in the combined frontier, from 0 to 1
    hyperarea_ratio double -- The share of the box from ideal to nadir that they dominate. Null for a frontier of one point
);
