-- One row is the use of a box type for a product in a month, over the latest plans.
-- cost adds up to the planned_cost of the parcel orders in latest_plans.
create table box_use (
    scenario varchar, -- The scenario
    month date, -- The first day of the month of the orders
    box varchar, -- The box type
    product varchar, -- What it held
    boxes integer, -- Boxes used
    units bigint, -- Units in them
    cost decimal(18, 2), -- The boxes and their shipping, in the workspace currency
    uncosted_boxes integer, -- Boxes that the cost leaves out
    not_costed varchar -- Why their orders are left out
);

.read totals/counted_boxes.sql

insert into box_use
select
    scenario,
    month,
    box,
    product,
    count(*) as boxes,
    sum(units) as units,
    as_money(sum(cost)) as cost,
    count(not_costed) as uncosted_boxes,
    min(not_costed) as not_costed
from counted_boxes
group by all
order by all;
