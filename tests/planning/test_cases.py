"""The published and brute-forced answers of the shared cases."""

from datetime import date, timedelta
from decimal import Decimal

import polars as pl
import pytest

from support.workspaces import MONDAY, expected, shared


@pytest.mark.parametrize("method", ["search", "milp"])
@pytest.mark.parametrize("timing", ["timetable", "day"])
def test_metz_toluca_gives_every_point_of_all_seven_days(space, timing, method):
    wanted = [
        (r["order_id"], Decimal(r["cost"]), float(r["hours"])) for r in expected("metz-toluca") if r["timing"] == timing
    ]
    space.example("metz-toluca")
    days = [space.plan(MONDAY + timedelta(n), f"route.timing={timing}", f"route.method={method}") for n in range(7)]
    found = pl.concat(day["route_frontier"] for day in days).select("order_id", "cost", pl.col("hours").round(4))
    assert found.rows() == wanted
    assert {day["solves"].select("status", "frontier_complete", "gap").row(0) for day in days} == {("optimal", True, 0)}


@pytest.mark.parametrize("method", ["dynamic", "milp"])
def test_the_toluca_samples_cost_what_the_study_found(space, method):
    wanted = {row["order_id"]: Decimal(row["planned_cost"]) for row in expected("toluca-samples")}
    orders = pl.read_csv(space.example("toluca-samples").workspace.inputs / "orders.csv", infer_schema=False)
    space.file("orders.csv", orders.with_columns(order_date=pl.lit(str(MONDAY))).write_csv())
    tables = space.plan(MONDAY, f"packing.method={method}")
    assert dict(tables["order_plans"].select("order_id", "planned_cost").rows()) == wanted
    assert set(tables["solves"].select("method", "status").rows()) == {(method, "optimal")}
    rules = dict(tables["packing_rules"].group_by("rule").agg(pl.col("cost").sum()).rows())
    assert (rules[1], rules[3]) == (Decimal("516908.76"), Decimal("441313.78"))
    assert rules[2] > rules[3]


def test_the_brunel_workbook_gives_its_frontiers_through_its_mapping_alone(space):
    wanted = sorted((row["order_id"], Decimal(row["cost"]), float(row["hours"])) for row in expected("brunel"))
    tables = space.copy(shared("cases/brunel")).plan(date(2013, 5, 26))
    assert sorted(tables["route_frontier"].select("order_id", "cost", "hours").rows()) == wanted
    unplanned = tables["order_plans"].filter(status="unplanned")["reason"]
    assert (len(wanted), len(unplanned)) == (23_866, 173)
    assert unplanned.str.contains("starts at its destination").all()


def test_asia_to_monterrey_gives_a_checked_plan_whose_bound_is_below_the_best_known(space):
    """benchmarks/ has its gap with the whole time limit."""
    tables = space.copy(shared("cases/asia-monterrey")).plan(date(2026, 1, 1), "consolidation.time_limit_seconds=20")
    cost, bound = tables["solves"].select("objective", "bound").row(0)
    assert bound <= 285_773 and 282_705 <= cost == tables["consolidation_costs"]["cost"].sum()
