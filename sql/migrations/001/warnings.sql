-- One row is something about a run that a planner should look at.
create table results.warnings (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    job varchar not null, -- The job that raised it
    subject varchar, -- What it is about
    message varchar not null -- What is wrong, and what to do
);
