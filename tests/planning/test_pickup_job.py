"""The pickup job, from a workspace's files to its result tables."""

import pickle
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import polars as pl
import pytest

from freightplan.tasks.jobs.job import JobInput
from freightplan.tasks.jobs.pickup import JOB
from freightplan.workspace.settings import Settings
from support.publishing import plan_and_publish
from support.workspaces import MONDAY

KM_PER_DEGREE = 111.195
DETOUR_FACTOR = 1.25


def test_the_example_publishes_a_proven_frontier_whose_mix_beats_each_carrier_alone(space):
    ample_time = ["pickup.time_limit_seconds=300"]
    plan_and_publish(space.example("bajio-pickups"), MONDAY + timedelta(days=1), overrides=ample_time)

    frontier = space.query("select hiring_cost, total_cost from pickup_frontier order by point")
    assert len(frontier) > 2
    assert frontier == sorted(frontier)
    assert space.query("select distinct proven from pickup_frontier") == [(True,)]

    least_total = min(total_cost for _, total_cost in frontier)
    assert space.query("select total_cost from pickup_frontier where recommended") == [(least_total,)]
    assert space.query("select sum(planned_cost) from order_plans") == [(least_total,)]

    carriers_alone = space.query("select min(extra_cost) > 0, count(*) from pickup_carrier_options where not is_mix")
    assert carriers_alone == [(True, 3)]

    pallets_of_each_point = space.query("select distinct sum(pallets) from pickup_stops group by point")
    assert pallets_of_each_point == space.query("select sum(quantity) from orders")
    assert space.query("select absolute_dominance, rpos from frontier_metrics where method = 'milp'") == [(1, 1)]


def test_a_distance_is_the_given_one_else_its_reverse_else_the_great_circle(space):
    space.tables(
        locations="""
            location,latitude,longitude
            D,0,0
            S,0,1
            P,0,2
            Q,0,3
        """,
        distances="""
            origin,destination,km
            D,S,10
            S,D,99
            P,S,20
        """,
        vehicles="""
            carrier,depot,capacity_pallets,hiring_cost,available,cost_per_km
            C,D,9,100,1,2
        """,
        orders="""
            order_id,order_date,product,quantity,origin,destination,handling
            A,2026-01-05,part,1,S,P,pickup
            B,2026-01-05,part,2,S,P,pickup
            C,2026-01-05,part,1,S,Q,pickup
        """,
    )
    tables = space.plan(MONDAY, "scale.hiring_costs=0.9")

    # A and B share a trip of 90 + 2 * (10 + 20) by their pallets. C's last leg spans two degrees of the equator.
    cost_of_c = 90 + 2 * (10 + 2 * KM_PER_DEGREE * DETOUR_FACTOR)
    costs = [float(cost) for cost in tables["order_plans"]["planned_cost"]]
    assert costs == [50, 100, pytest.approx(cost_of_c, abs=0.01)]
    assert "together hire 2 of these vehicles, but 1 are available" in tables["warnings"]["message"].item()


def test_the_check_step_takes_a_pickled_result_and_withholds_only_the_plant_whose_plan_is_wrong():
    vehicle = {"carrier": "C", "depot": "D", "capacity_pallets": 9, "available": None}
    line = {"origin": "S", "quantity": 1, "units_per_pallet": 1}
    tables = {
        "vehicles": pl.DataFrame([vehicle | {"hiring_cost": Decimal(100), "cost_per_km": Decimal(1)}]),
        "pickup_places": pl.DataFrame(schema=["location", "latitude", "longitude"]),
        "distances": pl.DataFrame({"origin": ["D", "S", "S"], "destination": ["S", "P", "Q"], "km": [1.0, 2.0, 3.0]}),
        "lines": pl.DataFrame(
            [line | {"order_id": "A", "destination": "P"}, line | {"order_id": "B", "destination": "Q"}]
        ),
    }
    job_input = JobInput(MONDAY, Settings(), tables)
    solved = pickle.loads(pickle.dumps(JOB.solve(job_input)))

    sound_plant, other_plant = solved.plants
    underpriced = replace(other_plant.result.recommended, hiring_cost=Decimal(1))
    faulty_plant = replace(other_plant, result=replace(other_plant.result, plans=(underpriced,)))
    results = JOB.check(job_input, replace(solved, plants=(sound_plant, faulty_plant)))

    assert results["order_plans"]["planned_cost"].to_list() == [103, None]
    assert "failed the independent check" in results["order_plans"]["reason"][1]
    assert results["solves"]["status"].to_list() == ["optimal", "failed"]
    assert results["pickup_stops"]["destination"].to_list() == ["P"]
