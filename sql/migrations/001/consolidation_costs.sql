-- One row is a cost of the import plan in a period.
create table results.consolidation_costs (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    period_start date not null, -- The first day of the period
    component varchar not null, -- transport, facilities, holding or expediting
    cost decimal(18, 2) not null -- The cost, in the workspace currency. With outlooks, the expected one
);
