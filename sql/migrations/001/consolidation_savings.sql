-- One row is a cost of the import plan over all periods, beside that of a simpler way to plan.
create table results.consolidation_savings (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    compared_with varchar not null, -- each supplier alone, or the mean outlook
    component varchar not null, -- transport, facilities, holding or expediting. For the mean outlook, all
    baseline_cost decimal(18, 2) not null, -- The cost of the simpler way, in the workspace currency
    planned_cost decimal(18, 2) not null, -- The cost of the plan, in the workspace currency
    saving decimal(18, 2) not null, -- baseline_cost less planned_cost, in the workspace currency
    baseline_gap double -- The most by which the suppliers' own plans may be too dear, as a share of their cost
);
