-- One row is a plan of order_plans that differs from its order as that is now known. Most plans have no row.
create table plan_caveats (
    plan_date date, -- The day planned
    scenario varchar, -- The scenario
    run_id varchar, -- The row of runs that made the plan
    order_id varchar, -- The order
    is_cancelled boolean, -- Whether all that the plan holds was cancelled. No total counts such a plan
    cancelled_lines integer, -- Lines of the plan that were cancelled
    lines_left_out integer, -- Lines of the order that the plan lacks, as they had closed or came later
    actual_cost decimal(18, 2) -- What was paid for the plan's lines, where that has changed since, in its run's currency
);

.read totals/caveats.sql

insert into plan_caveats
from caveats_of('order_plans');
