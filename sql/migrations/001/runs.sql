-- One row is the latest run for a plan date and scenario.
create table results.runs (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    started_at timestamptz not null, -- When planning of this date began
    finished_at timestamptz not null, -- When it ended
    version varchar not null, -- The release of freightplan, and a digest of its code
    input_fingerprint varchar not null, -- A digest of the inputs that this date sees, the settings and the version
    settings varchar not null, -- The settings that shape plans, as JSON
    currency varchar not null, -- The currency of all money in this run
    status varchar not null, -- complete, or partial if a job or a solve failed
    flow_run_id varchar -- The Prefect flow run
);
