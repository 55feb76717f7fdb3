"""Flows, from files to tables."""

from decimal import Decimal as D

from support.workspaces import MONDAY, expected, shared


def test_two_plants_and_three_markets_give_the_published_points_and_by_default_the_corners(space):
    space.copy(shared("cases/two-plants-three-markets"))
    published = [(D(row["cost"]), float(row["unit_hours"])) for row in expected("two-plants-three-markets")]
    for solver in ("HIGHS", "SCIP"):
        tables = space.plan(MONDAY, f"solver={solver}")
        assert tables["flow_frontier"].select("cost", "unit_hours").rows() == published
        assert tables["flow_frontier"]["is_sample"].all()
    tables = space.plan(MONDAY, "flow.points=none")
    assert tables["flow_frontier"].select("cost", "unit_hours").rows() == [
        (1707.5, 2307.5),
        (1727.5, 2292.5),
        (1840, 2225),
    ]
    assert tables["solves"].select("status", "frontier_complete", "gap").row(0) == ("optimal", True, 0)
    assert tables["order_plans"]["planned_cost"].to_list() == [812.5, 510, 385]


def test_a_slow_border_moves_the_flowers_into_the_fast_lane(space):
    space.example("flowers")
    usual, slow = (
        space.plan(MONDAY, "flow.points=2", scenario=s)["flow_shipments"].filter(point=1)
        for s in ("base", "slow-border")
    )
    assert not usual["crossings"].str.contains("fast").any()
    assert slow["crossings"].str.contains("fast").any()
    assert slow["cost"].sum() > usual["cost"].sum()
    assert slow.filter(product="roses")["hours"].max() <= 69


def test_an_order_that_is_sent_in_part_is_published_with_its_share_and_the_limit(live):
    live.tables(
        timetables="carrier,mode,origin,destination,transit_hours,capacity_units / C,truck,X,Y,10,6",
        tariffs="carrier,origin,destination,basis,rate,min_kg,minimum_charge / C,X,Y,kg,2,0,500 / C,X,Y,kg,1,100,500",
        orders="order_id,order_date,product,quantity,origin,destination,handling,weight_kg,actual_cost"
        " / A,2026-01-05,part,10,X,Y,flow,30,99 / B,2026-01-05,part,1,Y,X,flow,3,9",
    ).nightly()
    first, second = live.query(
        "select status, in_part, planned_cost, saving, reason from order_plans order by order_id"
    )
    assert (first[:4], second[:4]) == (("unplanned", True, 6 * 3 * 2, None), ("unplanned", False, None, None))
    assert first[4].startswith("4 of 10 units of part cannot be sent: the capacity of 6 from X to Y with C")
    assert live.query("select units, unmet_units from flow_frontier") == [(6, 5)]
    assert live.query(
        "select count(*) from warnings where message like '%one weight band and their minimum charges%'"
    ) == [(1,)]
