-- One row is a box type: its use over the latest plans, and the stock to keep of it.
-- boxes_used adds up to the boxes of box_use. suggested_stock adds up to packing.store_boxes, once any box is used.
create table box_stock (
    scenario varchar, -- The scenario
    box varchar, -- The box type
    boxes_used integer, -- Boxes used, for all products
    share double, -- Its share of all boxes used, from 0 to 1. Null while no box is used
    peak_day_boxes integer, -- The most that one plan date used
    suggested_stock integer -- packing.min_stock_boxes, and its share of the rest of packing.store_boxes
);

.read totals/counted_boxes.sql

insert into box_stock
with daily_use as (
    select
        scenario,
        box,
        plan_date,
        count(*) as boxes
    from counted_boxes
    group by all
    union all
    -- A row of zero keeps each box type that no plan used.
    select distinct
        scenario,
        box,
        null as plan_date,
        0 as boxes
    from boxes
    cross join (select distinct scenario from packing_plans)
),

-- Each scenario takes these settings from its last run.
store_settings as (
    select
        scenario,
        arg_max(settings ->> '$.packing.store_boxes', finished_at)::integer as store_boxes,
        arg_max(settings ->> '$.packing.min_stock_boxes', finished_at)::integer as min_stock_boxes
    from runs
    group by scenario
),

-- Every type first gets the minimum stock, or an equal part of a store too small for that. The rest is spare.
box_types as (
    select
        scenario,
        box,
        sum(daily_use.boxes) as boxes_used,
        max(daily_use.boxes) as peak_day_boxes,
        boxes_used / nullif(sum(sum(daily_use.boxes)) over all_types, 0) as share,
        least(min_stock_boxes, store_boxes // count(*) over all_types) as base_stock,
        store_boxes - base_stock * count(*) over all_types as spare_boxes
    from daily_use
    join store_settings using (scenario)
    group by scenario, box, store_boxes, min_stock_boxes
    window all_types as (partition by scenario)
),

-- The spare boxes are shared out by use. Rounding the running total gives whole boxes that add up to the store.
running_totals as (
    select
        *,
        round(spare_boxes * coalesce(sum(share) over most_used_first, 0)) as spare_so_far
    from box_types
    window most_used_first as (partition by scenario order by boxes_used desc, box)
)

select
    scenario,
    box,
    boxes_used,
    share,
    peak_day_boxes,
    base_stock + spare_so_far - lag(spare_so_far, 1, 0) over most_used_first as suggested_stock
from running_totals
window most_used_first as (partition by scenario order by boxes_used desc, box)
order by all;
