-- One row is a box type: its use over the latest plans, and the stock to keep of it.
create table box_stock (
    scenario varchar, -- The scenario
    box varchar, -- The box type
    boxes_used integer, -- Boxes used, for all products
    share double, -- Its share of all boxes used, from 0 to 1
    peak_day_boxes integer, -- The most that one plan date used
    suggested_stock integer -- packing.min_stock_boxes, and its share of the rest of packing.store_boxes
);

insert into box_stock
with daily as (
    select p.scenario, b.box, p.plan_date, count(*) as boxes
    from packing_plans as b
    join latest_plans as p using (run_id, order_id)
    group by all
    union all
    select distinct scenario, box, null, 0 from boxes, (select distinct scenario from packing_plans)
),

limits as (
    select
        scenario,
        arg_max(settings ->> '$.packing.store_boxes', finished_at)::integer as store,
        arg_max(settings ->> '$.packing.min_stock_boxes', finished_at)::integer as least_stock
    from runs
    group by scenario
),

types as (
    select
        scenario, box, sum(boxes) as used, max(boxes) as peak, used / sum(sum(boxes)) over whole as share,
        least(least_stock, store // count(*) over whole) as base, store - base * count(*) over whole as spare
    from daily
    join limits using (scenario)
    group by scenario, box, store, least_stock
    window whole as (partition by scenario)
),

-- Rounding the running total gives whole boxes that add up to the store.
running as (select *, round(spare * sum(share) over (partition by scenario order by used desc, box)) as so_far from types)

select
    scenario, box, used, share, peak,
    base + so_far - lag(so_far, 1, 0) over (partition by scenario order by used desc, box)
from running
order by all;
