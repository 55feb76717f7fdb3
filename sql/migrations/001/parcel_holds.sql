-- One row is an earlier order that could have left with the plan date's. No order is in two holds.
create table results.parcel_holds (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar not null, -- The order that would have waited
    order_date date not null, -- Its own day
    origin varchar, -- Where it starts
    destination varchar not null, -- Where it ends
    due_date date, -- Its due date
    delay_days integer not null, -- Working days that it would have waited
    with_orders varchar not null, -- The first of the plan date's orders that it would have left with
    boxes integer not null, -- Its boxes
    boxes_together integer not null, -- All the boxes that would have left together
    discount_percent double not null, -- Their discount on shipping, in percent
    saving decimal(18, 2) not null -- Its share of what the discount gains, in the workspace currency
);
