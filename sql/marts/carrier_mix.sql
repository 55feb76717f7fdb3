-- One row is the use of a carrier and mode in a month, over the recommended chains of the latest route plans.
create table carrier_mix (
    scenario varchar, -- The scenario
    month date, -- The first day of the month of the orders
    carrier varchar, -- The carrier
    mode varchar, -- The mode
    legs integer, -- Legs travelled
    freight_cost decimal(18, 2), -- The carrier's charges, in the workspace currency
    transfer_cost decimal(18, 2), -- Transfers onto those legs, in the workspace currency
    freight_share double -- Its share of the month's freight_cost, from 0 to 1
);

insert into carrier_mix
with chains as (
    select p.run_id, p.order_id, p.month, f.point
    from latest_plans as p
    join route_frontier as f using (run_id, order_id)
    where f.recommended
),

totals as (
    select scenario, month, carrier, mode, count(*), sum(freight_cost) as freight, sum(transfer_cost)
    from route_legs
    join chains using (run_id, order_id, point)
    group by all
)

select *, freight / nullif(sum(freight) over (partition by scenario, month), 0) from totals order by all;
