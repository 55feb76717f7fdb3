"""Validates results before they are stored: keys, ranges, and totals that must add up across tables."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from .engine import Expect, unexpected_rows

_ORDER = ("plan_date", "order_id")
_KEYS = {
    "order_plans": _ORDER,
    "solves": ("plan_date", "job", "subject"),
    "route_frontier": (*_ORDER, "point"),
    "route_legs": (*_ORDER, "point", "leg"),
    "packing_plans": (*_ORDER, "box_number"),
}


def _at_least(low: float, *columns: str) -> list[Expect]:
    return [Expect(column, "BeBetween", {"min_value": low}) for column in columns]


def _one_of(column: str, *values: object) -> Expect:
    return Expect(column, "BeInSet", {"value_set": list(values)})


SUITES = {
    "order_plans": [
        _one_of("status", "planned", "unplanned"),
        *_at_least(0, "planned_cost"),
        _one_of("has a cost or a reason", True),
        _one_of("costs what its plan costs", True),
    ],
    "solves": [
        _one_of("status", "optimal", "feasible", "infeasible", "failed"),
        _one_of("is optimal only with no gap", True),
    ],
    "route_frontier": [*_at_least(0, "cost", "hours"), _one_of("costs what its legs cost", True)],
    "route_legs": _at_least(0, "wait_hours", "freight_cost", "transfer_cost"),
    "packing_plans": [*_at_least(1, "units"), *_at_least(0, "cost")],
}


def validate_results(tables: Mapping[str, pl.DataFrame]) -> tuple[int, dict[date, str]]:
    """How many expectations ran, and what is wrong with each plan date that fails one."""
    count, faults = 0, {}
    for name, frame in _audited(tables).items():
        suite = [*SUITES[name], _one_of("has a key of its own", True)]
        frame = frame.with_columns(pl.struct(_KEYS[name]).is_unique().alias("has a key of its own"))
        count += len(suite)
        for expect, rows in zip(suite, unexpected_rows(name, frame, suite), strict=True):
            for day in frame["plan_date"].gather(rows).unique():
                faults[day] = f"the results failed validation: {name}, {expect.column}"
    return count, faults


def _audited(tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """The tables that have a suite, with a column for each rule that spans several columns or tables."""
    audited = {name: tables[name] for name in SUITES if name in tables}
    costs = []
    if "route_frontier" in audited:
        point, frontier = _KEYS["route_frontier"], audited["route_frontier"]
        legs = audited["route_legs"].group_by(point).agg(legs=(pl.col("freight_cost") + pl.col("transfer_cost")).sum())
        adds_up = pl.col("cost").eq_missing(pl.col("legs") + pl.col("spoilage_cost"))
        audited["route_frontier"] = frontier.join(legs, on=point, how="left").with_columns(
            adds_up.alias("costs what its legs cost")
        )
        costs.append(frontier.filter("recommended").select(*_ORDER, "cost"))
    if "packing_plans" in audited:
        costs.append(audited["packing_plans"].select(*_ORDER, "cost"))
    if "order_plans" in audited:
        plans, planned = audited["order_plans"], pl.col("status") == "planned"
        parts = pl.concat([plans.select(*_ORDER, cost="planned_cost").clear(), *costs], how="vertical_relaxed")
        audited["order_plans"] = plans.join(parts.group_by(_ORDER).sum(), on=_ORDER, how="left").with_columns(
            ((planned == pl.col("planned_cost").is_not_null()) & (planned == pl.col("reason").is_null())).alias(
                "has a cost or a reason"
            ),
            pl.col("planned_cost").eq_missing(pl.col("cost")).alias("costs what its plan costs"),
        )
    if "solves" in audited:
        proven = (pl.col("status") != "optimal") | pl.col("gap").eq_missing(0)
        audited["solves"] = audited["solves"].with_columns(proven.alias("is optimal only with no gap"))
    return audited
