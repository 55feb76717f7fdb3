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
with recommended_chains as (
    select
        latest_plans.run_id,
        latest_plans.order_id,
        latest_plans.month,
        route_frontier.point
    from latest_plans
    join route_frontier using (run_id, order_id)
    where route_frontier.recommended
),

carrier_totals as (
    select
        scenario,
        month,
        carrier,
        mode,
        count(*) as legs,
        sum(route_legs.freight_cost) as freight_cost,
        sum(route_legs.transfer_cost) as transfer_cost
    from route_legs
    join recommended_chains using (run_id, order_id, point)
    group by all
)

select
    *,
    freight_cost / nullif(sum(freight_cost) over (partition by scenario, month), 0) as freight_share
from carrier_totals
order by all;
