-- One row is the use of a carrier and mode in a month, over the recommended chains of the latest route plans.
-- freight_cost and transfer_cost add up to the planned_cost of the route orders in latest_plans, less their spoilage.
create table carrier_mix (
    scenario varchar, -- The scenario
    month date, -- The first day of the month of the orders
    carrier varchar, -- The carrier
    mode varchar, -- The mode
    legs integer, -- Legs travelled
    freight_cost decimal(18, 2), -- The carrier's charges, in the workspace currency
    transfer_cost decimal(18, 2), -- Transfers onto those legs, in the workspace currency
    freight_share double, -- Its share of the month's freight_cost, from 0 to 1
    uncosted_legs integer, -- Legs that the costs leave out
    not_costed varchar -- Why their orders are left out
);

insert into carrier_mix by name
with recommended_chains as (
    select
        run_id,
        order_id,
        counted_orders.month,
        counted_orders.cost_rate,
        counted_orders.not_costed,
        route_frontier.point
    from counted_orders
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
        as_money(sum(converted(route_legs.freight_cost, cost_rate))) as freight_cost,
        as_money(sum(converted(route_legs.transfer_cost, cost_rate))) as transfer_cost,
        count(chain.not_costed) as uncosted_legs,
        min(chain.not_costed) as not_costed
    from route_legs
    join recommended_chains as chain using (run_id, order_id, point)
    group by all
)

select
    *,
    freight_cost / nullif(sum(freight_cost) over (partition by scenario, month), 0) as freight_share
from carrier_totals
order by all;
