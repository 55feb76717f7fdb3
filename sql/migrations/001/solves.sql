-- One row is a problem solved.
create table results.solves (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    job varchar not null, -- route, packing, flow, pickup or consolidation
    subject varchar not null, -- The order, the plant of a pickup, or what else was solved
    method varchar, -- The method that was used
    status varchar not null, -- optimal, feasible (not proven), infeasible or failed
    objective decimal(18, 2), -- The least cost found, in the workspace currency
    bound decimal(18, 2), -- No plan costs less than this, in the workspace currency
    gap double, -- (objective - bound) / objective
    frontier_complete boolean, -- Whether it is proven that no efficient point is missing. Null where there is no frontier
    seconds double, -- Seconds of solving. Orders solved in one batch show its mean
    reason varchar, -- Why it has no plan
    input_fingerprint varchar, -- For consolidation, a digest of its own inputs and settings
    reused boolean -- For consolidation, whether the results are those of an earlier solve with that digest
);
