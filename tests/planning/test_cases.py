"""The published and brute-forced answers of the shared cases."""

from datetime import date, timedelta
from decimal import Decimal

import polars as pl
import pytest

from support.time_limits import with_enough_time
from support.workspaces import MONDAY, expected, shared


def frontier_points(expected_rows):
    """Returns the order, cost and hours of each row of a case's expected.csv."""
    return [(row["order_id"], Decimal(row["cost"]), float(row["hours"])) for row in expected_rows]


@pytest.mark.parametrize("method", ["search", "milp"])
@pytest.mark.parametrize("timing", ["timetable", "day"])
def test_metz_toluca_gives_every_point_of_all_seven_days(space, timing, method):
    expected_points = frontier_points(row for row in expected("metz-toluca") if row["timing"] == timing)
    week = [MONDAY + timedelta(days=offset) for offset in range(7)]
    space.example("metz-toluca")

    daily_results = [space.plan(day, f"route.timing={timing}", f"route.method={method}") for day in week]

    points = pl.concat(results["route_frontier"] for results in daily_results)
    assert points.select("order_id", "cost", pl.col("hours").round(4)).rows() == expected_points
    proofs = {results["solves"].select("status", "frontier_complete", "gap").row(0) for results in daily_results}
    assert proofs == {("optimal", True, 0)}


@pytest.mark.parametrize("method", ["dynamic", "milp"])
def test_the_toluca_samples_cost_what_the_study_found(space, method):
    """All the year's orders are moved to one date, so that one run packs them."""
    expected_costs = {row["order_id"]: Decimal(row["planned_cost"]) for row in expected("toluca-samples")}
    space.example("toluca-samples")
    orders = pl.read_csv(space.workspace.inputs / "orders.csv", infer_schema=False)
    orders_on_monday = orders.with_columns(order_date=pl.lit(str(MONDAY)))
    space.file("orders.csv", orders_on_monday.write_csv())

    results = space.plan(MONDAY, f"packing.method={method}")

    assert dict(results["order_plans"].select("order_id", "planned_cost").rows()) == expected_costs
    assert set(results["solves"].select("method", "status").rows()) == {(method, "optimal")}

    cost_by_rule = dict(results["packing_rules"].group_by("rule").agg(pl.col("cost").sum()).rows())
    one_box_type, random_boxes, largest_box_first = 1, 2, 3
    assert cost_by_rule[one_box_type] == Decimal("516908.76")
    assert cost_by_rule[largest_box_first] == Decimal("441313.78")
    assert cost_by_rule[random_boxes] > cost_by_rule[largest_box_first]


def test_the_brunel_workbook_gives_its_frontiers_through_its_mapping_alone(space):
    expected_points = sorted(frontier_points(expected("brunel")))
    space.copy(shared("cases/brunel"))

    results = space.plan(date(2013, 5, 26))

    assert sorted(results["route_frontier"].select("order_id", "cost", "hours").rows()) == expected_points
    assert len(expected_points) == 23_866
    reasons = results["order_plans"].filter(status="unplanned")["reason"]
    assert len(reasons) == 173
    assert reasons.str.contains("starts at its destination").all()


def test_asia_to_monterrey_gives_a_checked_plan_whose_bound_is_below_the_best_known(space):
    """The time limit here is short. The benchmarks give the gap after the whole limit."""
    best_known_cost = 285_773
    best_known_bound = 282_705
    space.copy(shared("cases/asia-monterrey"))

    results = with_enough_time(
        lambda seconds: space.plan(date(2026, 1, 1), f"consolidation.time_limit_seconds={seconds}"),
        seconds=12,
        has_got_far_enough=lambda results: results["solves"]["bound"][0],
    )

    cost, bound = results["solves"].select("objective", "bound").row(0)
    assert 0 < bound <= best_known_cost
    assert cost >= best_known_bound
    assert cost == results["consolidation_costs"]["cost"].sum()
