-- One row is an order on a plan date: its plan, or the reason why it has none.
create table results.order_plans (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    order_id varchar not null, -- The order
    handling varchar, -- route, parcel, flow or pickup
    status varchar not null, -- planned, or unplanned if any of it is left
    reason varchar, -- Why it is unplanned
    planned_cost decimal(18, 2), -- The cost of the recommended plan, or of the part that is planned, in the workspace currency
    actual_cost decimal(18, 2), -- What was paid, in the workspace currency
    saving decimal(18, 2), -- actual_cost less planned_cost, in the workspace currency
    order_date date, -- The day of the order
    origin varchar, -- Where it starts
    destination varchar, -- Where it ends
    due_date date, -- The earliest due date of its lines
    path varchar, -- The locations of the recommended plan. A bar separates several paths
    carriers varchar, -- The carriers of the recommended plan
    main_carrier varchar, -- The carrier of its dearest leg, vehicle or boxes
    hours double, -- Hours from ready to arrival
    arrives_at timestamptz, -- When it arrives
    on_time boolean, -- Whether it arrives by the due date. Null without one, or without a transit time
    boxes integer, -- The number of boxes of a parcel order
    in_part boolean not null -- Whether some of an unplanned flow or pickup order is planned
);
