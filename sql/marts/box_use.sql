-- One row is the use of a box type for a product in a month, over the latest plans.
create table box_use (
    scenario varchar, -- The scenario
    month date, -- The first day of the month of the orders
    box varchar, -- The box type
    product varchar, -- What it held
    boxes integer, -- Boxes used
    units bigint, -- Units in them
    cost decimal(18, 2) -- The boxes and their shipping, in the workspace currency
);

insert into box_use
select
    latest_plans.scenario,
    latest_plans.month,
    packing_plans.box,
    packing_plans.product,
    count(*) as boxes,
    sum(packing_plans.units) as units,
    sum(packing_plans.cost) as cost
from packing_plans
join latest_plans using (run_id, order_id)
group by all
order by all;
