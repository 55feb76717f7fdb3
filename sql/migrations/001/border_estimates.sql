-- One row is the estimated wait in a lane for an hour of the week, or over all hours where hour is null.
create table results.border_estimates (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    crossing varchar not null, -- The crossing
    lane varchar not null, -- standard or fast
    weekday integer, -- The local weekday, from 1 for Monday
    hour integer, -- The local hour, from 0 to 23
    basis varchar not null, -- The readings used: hour of week, hour of day, all hours, or default if there are none
    readings integer not null, -- How many readings that is
    expected_minutes double not null, -- Their mean, in minutes
    low_minutes double not null, -- Their 10th percentile, in minutes
    high_minutes double not null -- Their 90th percentile, in minutes
);
