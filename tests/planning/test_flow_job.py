"""Flows, from files to tables."""

import pickle
from dataclasses import replace
from decimal import Decimal

import pytest

from freightplan.tasks.jobs import flow as flow_job
from freightplan.workspace.errors import FreightplanError
from support.publishing import plan_and_publish
from support.workspaces import MONDAY, expected, shared


def frontier_points(tables):
    return tables["flow_frontier"].select("cost", "unit_hours").rows()


def test_two_plants_and_three_markets_give_the_published_points(space):
    space.copy(shared("cases/two-plants-three-markets"))
    published = [(Decimal(row["cost"]), float(row["unit_hours"])) for row in expected("two-plants-three-markets")]
    for solver in ("HIGHS", "SCIP"):
        tables = space.plan(MONDAY, f"solver={solver}")
        assert frontier_points(tables) == published
        assert tables["flow_frontier"]["is_sample"].all()


def test_two_plants_and_three_markets_give_the_corners_where_no_sample_is_asked_for(space):
    space.copy(shared("cases/two-plants-three-markets"))
    tables = space.plan(MONDAY, "flow.points=none")
    assert frontier_points(tables) == [(1707.5, 2307.5), (1727.5, 2292.5), (1840, 2225)]
    assert tables["solves"].select("status", "frontier_complete", "gap").row(0) == ("optimal", True, 0)
    assert tables["order_plans"]["planned_cost"].to_list() == [812.5, 510, 385]


def test_a_slow_border_moves_the_flowers_into_the_fast_lane(space):
    def cheapest_shipments(scenario):
        return space.plan(MONDAY, "flow.points=2", scenario=scenario)["flow_shipments"].filter(point=1)

    space.example("flowers")
    usual = cheapest_shipments("base")
    slow = cheapest_shipments("slow-border")

    assert not usual["crossings"].str.contains("fast").any()
    assert slow["crossings"].str.contains("fast").any()
    assert slow["cost"].sum() > usual["cost"].sum()
    assert slow.filter(product="roses")["hours"].max() <= 69


def test_a_frontier_that_fails_its_check_is_withheld(space, monkeypatch):
    """The solve's output is pickled on its way to the check, as it is between two workers."""

    def check_with_a_wrong_cost(job_input, solved):
        solved = pickle.loads(pickle.dumps(solved))
        wrong_plan = replace(solved.result.plans[0], cost=Decimal(1))
        return flow_job.check(job_input, replace(solved, result=replace(solved.result, plans=(wrong_plan,))))

    monkeypatch.setitem(vars(flow_job.JOB), "check", check_with_a_wrong_cost)  # The job itself is frozen.
    space.tables(
        tariffs="""
            carrier,mode,origin,destination,basis,rate,transit_hours
            C,truck,X,Y,unit,2,10
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination,handling
            A,2026-01-05,part,10,X,Y,flow
        """,
    )

    with pytest.raises(FreightplanError, match=r"failed the independent check \(point 1: it costs 20.00, not 1\)"):
        space.plan(MONDAY)


def test_an_order_that_is_sent_in_part_is_published_with_its_share_and_the_limit(space):
    space.tables(
        timetables="""
            carrier,mode,origin,destination,transit_hours,capacity_units
            C,truck,X,Y,10,6
        """,
        tariffs="""
            carrier,origin,destination,basis,rate,min_kg,minimum_charge
            C,X,Y,kg,2,0,500
            C,X,Y,kg,1,100,500
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination,handling,weight_kg,actual_cost
            A,2026-01-05,part,10,X,Y,flow,30,99
            B,2026-01-05,part,1,Y,X,flow,3,9
        """,
    )
    plan_and_publish(space, MONDAY)

    six_units_of_3_kg_at_2 = 6 * 3 * 2
    assert space.query("select order_id, status, in_part, planned_cost, saving from order_plans order by order_id") == [
        ("A", "unplanned", True, six_units_of_3_kg_at_2, None),
        ("B", "unplanned", False, None, None),
    ]
    [(reason,)] = space.query("select reason from order_plans where order_id = 'A'")
    assert reason.startswith("4 of 10 units of part cannot be sent: the capacity of 6 from X to Y with C")
    assert space.query("select units, unmet_units from flow_frontier") == [(6, 5)]
    pricing_warnings = space.query("from warnings where message like '%one weight band and their minimum charges%'")
    assert len(pricing_warnings) == 1
