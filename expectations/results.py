"""Validates results before they are stored: keys, ranges, and totals that must add up across tables."""

from collections.abc import Iterator, Mapping
from datetime import date

import polars as pl

from .engine import Expect, unexpected_rows

_c = pl.col
_KEYS = {
    "order_plans": ("order_id",),
    "solves": ("job", "subject"),
    "route_frontier": ("order_id", "point"),
    "route_legs": ("order_id", "point", "leg"),
    "packing_plans": ("order_id", "box_number"),
    "flow_frontier": ("point",),
    "pickup_frontier": ("destination", "point"),
    "pickup_stops": ("destination", "point", "vehicle_number", "stop_number"),
    "consolidation_costs": ("period_start", "component"),
    "carrier_scores": ("carrier",),
}
_NEVER_NEGATIVE = {
    "order_plans": ("planned_cost",),
    "route_frontier": ("cost", "hours"),
    "route_legs": ("wait_hours", "freight_cost", "transfer_cost"),
    "packing_plans": ("units", "cost"),
    "flow_frontier": ("cost", "unit_hours"),
    "pickup_frontier": ("transport_cost", "hiring_cost"),
    "pickup_stops": ("pallets",),
    "consolidation_costs": ("cost",),
    "carrier_scores": ("score",),
}
_RULES = {
    "order_plans": {
        "has a cost or a reason": (_c("status") == "planned") == (_c("planned_cost").is_not_null() & ~_c("in_part"))
    },
    "solves": {
        "has a known status": _c("status").is_in(["optimal", "feasible", "infeasible", "failed"]),
        "is optimal only with no gap": (_c("status") != "optimal") | _c("gap").eq_missing(0),
        "has no bound above its plan": (_c("bound") <= _c("objective")).fill_null(True),
    },
}
_TOTALS = {
    "order_plans": _c("planned_cost"),
    "route_frontier": _c("cost") - _c("spoilage_cost"),
    "flow_frontier": _c("cost"),
}
"""Each equals the sum of the row's parts."""


def validate_results(tables: Mapping[str, pl.DataFrame]) -> tuple[int, dict[date, str]]:
    """How many expectations ran, and what is wrong with each plan date that fails one."""
    count, faults = 0, {}
    for name in (name for name in _KEYS if name in tables and len(tables[name])):
        frame, key = tables[name], ["plan_date", *_KEYS[name]]
        rules = {**_RULES.get(name, {}), "has a key of its own": pl.struct(key).is_unique()}
        if name in _TOTALS:
            parts = [
                frame.select(*key, parts=_TOTALS[name]).clear(),
                *(p.select(*key, "parts") for p in _parts(name, tables)),
            ]
            frame = frame.join(pl.concat(parts, how="vertical_relaxed").group_by(key).sum(), on=key, how="left")
            rules["costs what its parts cost"] = _TOTALS[name].eq_missing(_c("parts"))
        suite = [Expect(column, "BeBetween", {"min_value": 0}) for column in _NEVER_NEGATIVE.get(name, ())]
        suite += [Expect(rule, "BeInSet", {"value_set": [True]}) for rule in rules]
        count += len(suite)
        for expect, rows in zip(suite, unexpected_rows(name, frame.with_columns(**rules), suite), strict=True):
            for day in frame["plan_date"].gather(rows).unique():
                faults[day] = f"the results failed validation: {name}, {expect.column}"
    return count, faults


def _parts(name: str, tables: Mapping[str, pl.DataFrame]) -> Iterator[pl.DataFrame]:
    cost, everywhere = _c("cost"), pl.lit(True)
    sources = {
        "route_frontier": [("route_legs", _c("freight_cost") + _c("transfer_cost"), everywhere)],
        "flow_frontier": [("flow_shipments", cost, everywhere)],
        "order_plans": [
            ("route_frontier", cost, _c("recommended")),
            ("packing_plans", cost, everywhere),
            ("flow_shipments", cost, _c("point") == 1),
            ("pickup_orders", cost, everywhere),
        ],
    }
    for table, amount, chosen in sources[name]:
        if table in tables:
            yield tables[table].filter(chosen).with_columns(parts=amount)
