"""From packing plans to the published tables."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....models import packing
from ..result_tables import MONEY, Tables, Warnings, warnings_table

_PLANS = {
    "order_id": pl.String,
    "planned_cost": MONEY,
    "reason": pl.String,
    "boxes": pl.Int64,
    "main_carrier": pl.String,
}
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
    **{"gross_kg": pl.Decimal(38, 6), "cost": MONEY, "carrier": pl.String},
}
_RULES = {"order_id": pl.String, "rule": pl.Int64, "name": pl.String, "cost": MONEY, "boxes": pl.Int64}


def result_tables(tables: Mapping[str, pl.DataFrame], plans: dict[str, packing.Plan], day: date) -> Tables:
    outcomes, solves, boxes, rules = [], [], [], []
    for order_id, plan in plans.items():
        carrier = max(plan.boxes, key=lambda box: box.cost * box.count).carrier if plan.boxes else None
        outcomes.append((order_id, plan.cost, plan.reason, sum(box.count for box in plan.boxes) or None, carrier))
        solves.append((order_id, plan.method, plan.status, plan.cost, plan.bound, plan.seconds, plan.reason))
        boxes += [
            (order_id, b.box, b.product, b.units, b.count, b.gross_kg and round(b.gross_kg, 6), b.cost, b.carrier)
            for b in plan.boxes
        ]
        rules += [(order_id, rule.rule, rule.name, rule.cost, rule.boxes) for rule in plan.rules]
    sizes = tables["boxes"].select("product", "size_cm", box="name")
    alike = pl.DataFrame(boxes, _BOXES, orient="row").join(sizes, on=["box", "product"], maintain_order="left")
    each = alike.with_columns(count=pl.int_ranges("count")).explode("count").drop("count")
    return {
        "order_plans": pl.DataFrame(outcomes, _PLANS, orient="row").join(
            _on_time(tables, alike, day), on="order_id", how="left"
        ),
        "solves": pl.DataFrame(solves, _SOLVES, orient="row"),
        "packing_plans": each.with_columns(box_number=pl.int_range(1, pl.len() + 1).over("order_id")),
        "packing_rules": pl.DataFrame(rules, _RULES, orient="row"),
        "warnings": warnings_table("packing", _warnings(tables, plans)),
    }


def _on_time(tables: Mapping[str, pl.DataFrame], boxes: pl.DataFrame, day: date) -> pl.DataFrame:
    """By the carriers' longest transit times on the lane, where their tariffs give one."""
    lane = ("origin", "destination")
    orders = tables["lines"].group_by("order_id").agg(pl.col(lane).first(), pl.col("due_date").min())
    days = tables["parcel_rates"].group_by(*lane, "carrier").agg(days=pl.col("minutes").max() // 1440)
    sent = (
        boxes.select("order_id", "carrier")
        .unique()
        .join(orders, on="order_id")
        .join(days, on=[*lane, "carrier"], how="left")
    )
    in_time = pl.lit(day) + pl.duration(days="days") <= pl.col("due_date")
    return sent.group_by("order_id").agg(on_time=in_time.all(ignore_nulls=False))


def _warnings(tables: Mapping[str, pl.DataFrame], plans: dict[str, packing.Plan]) -> Warnings:
    rated, rates = tables["boxes"].filter("rated"), tables["parcel_rates"]
    for name in rated["name"] if rates.is_empty() else ():
        yield name, "this box has no shipping_cost and no parcel tariff, so it is not used"
    for name in rated.filter(volume_cm3=0)["name"] if rates["volumetric_divisor"].count() else ():
        yield name, "this box has no size, so it is priced by its weight alone: give its length, width and height"
    for currency in rates.filter(pl.col("exchange_rate").is_null())["currency"].unique().sort():
        yield currency, "its parcel tariffs are left out, as it has no exchange rate: add one to exchange_rates"
    for order_id in (order_id for order_id, plan in plans.items() if plan.status == "feasible"):
        yield order_id, "its packing is not proven cheapest: raise packing.time_limit_seconds"
