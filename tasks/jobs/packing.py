"""The packing job."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ...models import packing
from ...models.money import figure
from ...workspace.settings import Settings
from .job import MONEY, Job, Tables, failed_check, line_weight, lines_by_order, warnings_table

_PLANS = {"order_id": pl.String, "planned_cost": MONEY, "reason": pl.String, "boxes": pl.Int64}
_SOLVES = {
    "subject": pl.String,
    "method": pl.String,
    "status": pl.String,
    "objective": MONEY,
    "bound": MONEY,
    "seconds": pl.Float64,
    "reason": pl.String,
}
_BOXES = {
    **{"order_id": pl.String, "box": pl.String, "product": pl.String, "units": pl.Int64, "count": pl.Int64},
    **{"gross_kg": pl.Decimal(38, 6), "cost": MONEY},
}
_RULES = {"order_id": pl.String, "rule": pl.Int64, "name": pl.String, "cost": MONEY, "boxes": pl.Int64}


def _solve(tables: Mapping[str, pl.DataFrame], _: date, settings: Settings) -> Tables:
    orders, plans = [], {}
    for order_id, lines in lines_by_order(tables["lines"]).items():
        if odd := next((line for line in lines if line["quantity"] % 1), None):
            reason = f"{figure(odd['quantity'])} units of {odd['product']} cannot be boxed: the quantity must be whole"
            plans[order_id] = packing.Plan(status="infeasible", method=settings.packing.method, reason=reason)
        else:
            packed = (
                packing.Line(product=x["product"], units=int(x["quantity"]), weight_kg=line_weight(x)) for x in lines
            )
            orders.append(packing.Order(order_id=order_id, lines=tuple(packed)))
    boxes = tuple(packing.Box(**box) for box in tables["boxes"].drop_nulls("cost").iter_rows(named=True))
    problem = packing.Problem(boxes=boxes, orders=tuple(orders))
    chosen = settings.packing.model_dump(include={"method", "time_limit_seconds"})
    result = packing.solve(problem, packing.Settings(solver=settings.solver, **chosen))
    plans |= result.plans
    for order_id, fault in packing.check(problem, result).items():
        plans[order_id] = packing.Plan(status="failed", method=settings.packing.method, reason=failed_check(fault))

    warnings = [
        (name, "this box has no shipping_cost, so it is not used")
        for name in tables["boxes"].filter(pl.col("cost").is_null())["name"]
    ]
    unproven = "its packing is not proven cheapest: raise packing.time_limit_seconds"
    warnings += [(order_id, unproven) for order_id, plan in plans.items() if plan.status == "feasible"]
    return {**_tables(plans), "warnings": warnings_table("packing", warnings)}


def _tables(plans: dict[str, packing.Plan]) -> Tables:
    outcomes, solves, boxes, rules = [], [], [], []
    for order_id, plan in plans.items():
        outcomes.append((order_id, plan.cost, plan.reason, sum(box.count for box in plan.boxes) or None))
        solves.append((order_id, plan.method, plan.status, plan.cost, plan.bound, plan.seconds, plan.reason))
        boxes += [
            (order_id, b.box, b.product, b.units, b.count, b.gross_kg and round(b.gross_kg, 6), b.cost)
            for b in plan.boxes
        ]
        rules += [(order_id, rule.rule, rule.name, rule.cost, rule.boxes) for rule in plan.rules]
    alike = pl.DataFrame(boxes, _BOXES, orient="row")
    each = alike.with_columns(count=pl.int_ranges("count")).explode("count").drop("count")
    return {
        "order_plans": pl.DataFrame(outcomes, _PLANS, orient="row"),
        "solves": pl.DataFrame(solves, _SOLVES, orient="row"),
        "packing_plans": each.with_columns(box_number=pl.int_range(1, pl.len() + 1).over("order_id")),
        "packing_rules": pl.DataFrame(rules, _RULES, orient="row"),
    }


JOB = Job("packing", "parcel", ("boxes",), _solve)
