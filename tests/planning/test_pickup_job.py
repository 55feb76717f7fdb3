"""Pickups, from files to tables."""

from datetime import timedelta

import pytest

from support.workspaces import MONDAY

ORDERS = "order_id,order_date,product,quantity,origin,destination,handling"


def test_the_example_publishes_a_proven_frontier_whose_mix_beats_each_carrier_alone(live):
    live.example("bajio-pickups").nightly(MONDAY + timedelta(1))
    frontier = live.query("select hiring_cost, total_cost, proven, recommended from pickup_frontier order by point")
    assert len(frontier) > 2 and frontier == sorted(frontier) and all(row[2] for row in frontier)
    (least,) = [total for _, total, _, recommended in frontier if recommended]
    assert [(least,)] == live.query("select sum(planned_cost) from order_plans") == [(min(row[1] for row in frontier),)]
    assert live.query("select min(extra_cost) > 0, count(*) from pickup_carrier_options where not is_mix") == [
        (True, 3)
    ]
    assert live.query("select distinct sum(pallets) from pickup_stops group by point") == live.query(
        "select sum(quantity) from orders"
    )
    assert live.query("select absolute_dominance, rpos from frontier_metrics where method = 'milp'") == [(1, 1)]


def test_a_distance_is_the_given_one_else_its_reverse_else_the_great_circle(space):
    space.tables(
        locations="location,latitude,longitude / D,0,0 / S,0,1 / P,0,2 / Q,0,3",
        distances="origin,destination,km / D,S,10 / S,D,99 / P,S,20",
        vehicles="carrier,depot,capacity_pallets,hiring_cost,available,cost_per_km / C,D,9,100,1,2",
        orders=f"{ORDERS} / A,{MONDAY},part,1,S,P,pickup / B,{MONDAY},part,2,S,P,pickup / C,{MONDAY},part,1,S,Q,pickup",
    )
    tables = space.plan(MONDAY, "scale.hiring_costs=0.9")
    costs = [float(cost) for cost in tables["order_plans"]["planned_cost"]]
    assert costs == [50, 100, pytest.approx(90 + 2 * (10 + 2 * 111.195 * 1.25), abs=0.01)]
    assert "together hire 2 of these vehicles, but 1 are available" in tables["warnings"]["message"].item()
