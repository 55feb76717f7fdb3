"""Turns checked packing plans into the published tables."""

from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from ....models import packing
from ..job import JobInput
from ..order_times import order_times
from ..result_tables import MONEY, Rows, Tables, Warnings, plans_table, solves_table, warnings_table
from .arrivals import arrivals, services_used

Plans = Mapping[str, packing.Plan]
"""The plan of each order, by its order_id."""

_SECONDS_IN_AN_HOUR = 3600
_KG_PLACES = 6
_BOX_RUNS_SCHEMA = {
    "order_id": pl.String,
    "box": pl.String,
    "product": pl.String,
    "units": pl.Int64,
    "count": pl.Int64,
    "gross_kg": pl.Decimal(38, _KG_PLACES),
    "cost": MONEY,
    "carrier": pl.String,
}
_RULES_SCHEMA = {
    "order_id": pl.String,
    "rule": pl.Int64,
    "name": pl.String,
    "cost": MONEY,
    "boxes": pl.Int64,
}


def result_tables(job_input: JobInput, plans: Plans) -> Tables:
    """Returns all the job's tables but `parcel_holds`."""
    box_runs = _box_runs(job_input.tables["boxes"], plans)
    order_plans = plans_table(_order_rows(plans)).drop("hours")
    return {
        "order_plans": order_plans.join(_order_arrivals(job_input, plans), on="order_id", how="left"),
        "solves": solves_table(_solve_rows(plans)),
        "packing_plans": _numbered_boxes(box_runs),
        "packing_rules": _large_table(_rule_rows(plans), _RULES_SCHEMA),
        "warnings": warnings_table("packing", [*_pricing_warnings(job_input), *_unproven_warnings(plans)]),
    }


def _large_table(rows: Iterable[Mapping[str, Any]], schema: Mapping[str, Any]) -> pl.DataFrame:
    """Returns the rows as a frame. Polars reads a decimal from its text four times as fast as from a Decimal."""
    rows = list(rows)
    columns = []
    for name, dtype in schema.items():
        values = [row[name] for row in rows]
        if isinstance(dtype, pl.Decimal):
            texts = [None if value is None else str(value) for value in values]
            columns.append(pl.Series(name, texts, pl.String).cast(dtype))
        else:
            columns.append(pl.Series(name, values, dtype))
    return pl.DataFrame(columns)


def _order_rows(plans: Plans) -> Rows:
    """Yields each order's row of `order_plans`. Its main carrier is that of the run of boxes that costs most."""
    for order_id, plan in plans.items():
        if not plan.boxes:
            yield {"order_id": order_id, "reason": plan.reason}
            continue
        dearest_run = max(plan.boxes, key=lambda run: run.cost * run.count)
        yield {
            "order_id": order_id,
            "planned_cost": plan.cost,
            "boxes": sum(run.count for run in plan.boxes),
            "main_carrier": dearest_run.carrier,
        }


def _solve_rows(plans: Plans) -> Rows:
    """Yields a row of `solves` for each order, since each order is a problem of its own."""
    for order_id, plan in plans.items():
        yield {
            "subject": order_id,
            "method": plan.method,
            "status": plan.status,
            "objective": plan.cost,
            "bound": plan.bound,
            "seconds": plan.seconds,
            "reason": plan.reason,
        }


def _rule_rows(plans: Plans) -> Rows:
    """Yields what each rule of thumb would have cost for each packed order."""
    for order_id, plan in plans.items():
        for rule in plan.rules:
            yield {"order_id": order_id, "rule": rule.rule, "name": rule.name, "cost": rule.cost, "boxes": rule.boxes}


def _box_runs(boxes: pl.DataFrame, plans: Plans) -> pl.DataFrame:
    """Returns a row for each run of boxes that are packed alike, with the size of the box as a packer reads it."""
    rows = [
        {
            "order_id": order_id,
            "box": run.box,
            "product": run.product,
            "units": run.units,
            "count": run.count,
            "gross_kg": None if run.gross_kg is None else round(run.gross_kg, _KG_PLACES),
            "cost": run.cost,
            "carrier": run.carrier,
        }
        for order_id, plan in plans.items()
        for run in plan.boxes
    ]
    sizes = boxes.select("product", "size_cm", box="name")
    return _large_table(rows, _BOX_RUNS_SCHEMA).join(sizes, on=["box", "product"], maintain_order="left")


def _numbered_boxes(box_runs: pl.DataFrame) -> pl.DataFrame:
    """Returns a row for each single box, by repeating each run `count` times, numbered from 1 within its order."""
    boxes = box_runs.with_columns(count=pl.int_ranges("count")).explode("count").drop("count")
    return boxes.with_columns(box_number=pl.int_range(1, pl.len() + 1).over("order_id"))


def _order_arrivals(job_input: JobInput, plans: Plans) -> pl.DataFrame:
    """Returns when each packed order arrives, after how many hours from being ready, and whether that is on time."""
    tables = job_input.tables
    plan_date = pl.lit(job_input.plan_date)
    times = order_times(tables["lines"], plan_date, job_input.settings.route.ready_time)
    consignments = services_used(plans).join(times, on="order_id").with_columns(rates_date=plan_date)
    orders = arrivals(consignments, tables["parcel_rates"], tables["parcel_holidays"]).join(times, on="order_id")
    seconds = (orders["arrives_at"] - orders["ready_at"]).dt.total_seconds()
    # NumPy divides exactly, where Polars would multiply by the reciprocal.
    hours = pl.Series(seconds.to_numpy() / _SECONDS_IN_AN_HOUR, dtype=pl.Float64, nan_to_null=True)
    return orders.select("order_id", "arrives_at", "on_time", hours=hours)


def _pricing_warnings(job_input: JobInput) -> Warnings:
    """Yields the gaps in the inputs that keep a box or a tariff from being used, or that may make a price too low."""
    rated_boxes = job_input.tables["boxes"].filter("rated")
    rates = job_input.tables["parcel_rates"].filter(rates_date=job_input.plan_date)
    if rates.is_empty():
        for name in rated_boxes["name"]:
            yield name, "this box has no shipping_cost and no parcel tariff, so it is not used"
    if rates["volumetric_divisor"].is_not_null().any():
        for name in rated_boxes.filter(volume_cm3=0)["name"]:
            yield name, "this box has no size, so it is priced by its weight alone: give its length, width and height"
    unconverted_rates = rates.filter(pl.col("exchange_rate").is_null())
    for currency in unconverted_rates["currency"].unique().sort():
        yield currency, "its parcel tariffs are left out, as it has no exchange rate: add one to exchange_rates"


def _unproven_warnings(plans: Plans) -> Warnings:
    """Yields a warning for each order whose solver ran out of time with a packing, but without a proof."""
    for order_id, plan in plans.items():
        if plan.status == "feasible":
            yield order_id, "its packing is not proven cheapest: raise packing.time_limit_seconds"
