"""Turns checked packing plans into the published tables."""

from collections.abc import Iterator, Mapping

import polars as pl

from ....models import packing
from ....models.rating import Charge
from ..charges import COUNT, tariff_columns
from ..job import JobInput
from ..order_times import order_times
from ..result_tables import MONEY, Tables, plans_table, solves_table, warnings_table
from .arrivals import arrivals, services_used
from .distinct_plans import DistinctPlans, Row, frame_of
from .warnings import packing_warnings

_SECONDS_IN_AN_HOUR = 3600
_KG_PLACES = 6
_ORDERS_SCHEMA = {"reason": pl.String, "planned_cost": MONEY, "boxes": pl.Int64, "main_carrier": pl.String}
_SOLVES_SCHEMA = {
    "method": pl.String,
    "status": pl.String,
    "objective": MONEY,
    "bound": MONEY,
    "seconds": pl.Float64,
    "reason": pl.String,
}
_RULES_SCHEMA = {"rule": pl.Int64, "name": pl.String, "cost": MONEY, "boxes": pl.Int64}
_BOX_RUNS_SCHEMA = {
    "plan_number": pl.Int64,
    "box": pl.String,
    "product": pl.String,
    "units": pl.Int64,
    "count": pl.Int64,
    "gross_kg": pl.Decimal(38, _KG_PLACES),
    "cost": MONEY,
    "carrier": pl.String,
    "invoice": pl.Int64,
}
_CHARGES_SCHEMA = {"invoice": pl.Int64, "count": COUNT, "amount": MONEY}

_Invoices = Mapping[int, tuple[Charge, ...]]
"""The lines of each distinct box's shipping, by the id of their tuple. Like boxes share the very same tuple."""


def result_tables(job_input: JobInput, problem: packing.Problem, plans_by_order: Mapping[str, packing.Plan]) -> Tables:
    """Returns all the job's tables but `parcel_holds`."""
    plans = DistinctPlans(plans_by_order)
    boxes = _numbered_boxes(_box_runs(job_input.tables["boxes"], plans))
    invoices = {id(run.charges): run.charges for plan in plans.plans for run in plan.boxes}
    order_plans = _with_columns_of(plans_table([]).drop("hours"), plans.table(_order_row, _ORDERS_SCHEMA))
    solves = plans.table(_solve_row, _SOLVES_SCHEMA).rename({"order_id": "subject"})
    return {
        "order_plans": order_plans.join(_order_arrivals(job_input, problem, plans), on="order_id", how="left"),
        "solves": _with_columns_of(solves_table([]), solves),
        "packing_plans": plans.for_each_order(boxes.drop("invoice")),
        "charges": plans.for_each_order(_charges(boxes, invoices)),
        "packing_rules": plans.table(_rule_rows, _RULES_SCHEMA),
        "warnings": warnings_table("packing", packing_warnings(job_input, problem, plans_by_order)),
    }


def _with_columns_of(empty_table: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """Returns the rows with all the columns of a table that the jobs share. Those that they lack are null."""
    return pl.concat([empty_table, rows], how="diagonal")


def _order_row(plan: packing.Plan) -> Iterator[Row]:
    """Yields the row of `order_plans`. The main carrier is that of the run of boxes that costs most."""
    if not plan.boxes:
        yield plan.reason, None, None, None
        return
    dearest_run = max(plan.boxes, key=lambda run: run.cost * run.count)
    yield None, plan.cost, sum(run.count for run in plan.boxes), dearest_run.carrier


def _solve_row(plan: packing.Plan) -> Iterator[Row]:
    """Yields the row of `solves`, since each order is a problem of its own."""
    yield plan.method, plan.status, plan.cost, plan.bound, plan.seconds, plan.reason


def _rule_rows(plan: packing.Plan) -> Iterator[Row]:
    """Yields what each rule of thumb would have cost."""
    for rule in plan.rules:
        yield rule.rule, rule.name, rule.cost, rule.boxes


def _box_runs(boxes: pl.DataFrame, plans: DistinctPlans) -> pl.DataFrame:
    """Returns a row for each plan's runs of boxes that are packed alike, with the size as a packer reads it."""
    rows = []
    for plan_number, plan in enumerate(plans.plans):
        for run in plan.boxes:
            gross_kg = None if run.gross_kg is None else round(run.gross_kg, _KG_PLACES)
            invoice = id(run.charges)
            rows.append(
                (plan_number, run.box, run.product, run.units, run.count, gross_kg, run.cost, run.carrier, invoice)
            )
    sizes = boxes.select("product", "size_cm", box="name")
    return frame_of(rows, _BOX_RUNS_SCHEMA).join(sizes, on=["box", "product"], maintain_order="left")


def _numbered_boxes(box_runs: pl.DataFrame) -> pl.DataFrame:
    """Returns a row for each single box, by repeating each run `count` times, numbered from 1 within its plan."""
    boxes = box_runs.with_columns(count=pl.int_ranges("count")).explode("count").drop("count")
    return boxes.with_columns(box_number=pl.int_range(1, pl.len() + 1).over("plan_number"))


def _charges(boxes: pl.DataFrame, invoices: _Invoices) -> pl.DataFrame:
    """Returns the lines of each plan's rated boxes."""
    charges = [(invoice, charge) for invoice, lines in invoices.items() for charge in lines]
    amounts = frame_of([(invoice, charge.count, charge.amount) for invoice, charge in charges], _CHARGES_SCHEMA)
    lines = amounts.hstack(tariff_columns(charge.tariff for _, charge in charges))
    boxes = boxes.select("plan_number", "box_number", "carrier", "invoice")
    return boxes.join(lines, on="invoice", maintain_order="left_right").drop("invoice")


def _order_arrivals(job_input: JobInput, problem: packing.Problem, plans: DistinctPlans) -> pl.DataFrame:
    """Returns when each packed order arrives, after how many hours from being ready, and whether that is on time."""
    tables = job_input.tables
    times = order_times(tables["lines"], pl.lit(job_input.plan_date), job_input.settings.route.ready_time)
    consignments = services_used(plans, problem.orders).join(times, on="order_id")
    orders = arrivals(consignments, tables["parcel_holidays"]).join(times, on="order_id")
    seconds = (orders["arrives_at"] - orders["ready_at"]).dt.total_seconds()
    # NumPy divides exactly, where Polars would multiply by the reciprocal.
    hours = pl.Series(seconds.to_numpy() / _SECONDS_IN_AN_HOUR, dtype=pl.Float64, nan_to_null=True)
    return orders.select("order_id", "arrives_at", "on_time", hours=hours)
