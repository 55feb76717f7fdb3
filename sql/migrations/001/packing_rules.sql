-- One row is what a rule of thumb would have cost for an order. It is a figure to compare with, not a plan.
create table results.packing_rules (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar not null, -- The order
    rule integer not null, -- 1, 2 or 3
    name varchar not null, -- one box type, random boxes, or largest box first
    cost decimal(18, 2), -- In the workspace currency. Null where the rule cannot pack the order
    boxes integer -- The number of boxes
);
