"""What a planner should know about the day's routes, besides the plans."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....models.routing import Problem, Result
from ....warehouse.overbooking import overbooking_warnings
from ..capacity_use import LINE_COLUMNS
from ..network_warnings import network_warnings
from ..rejected_rates import rejected_rate_warnings
from ..result_tables import Tables, Warnings
from .unknown_measures import unknown_measure_warnings


def route_warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result, results: Tables) -> Warnings:
    """The warnings about the day's network, and then those about its plans. `results` are the job's tables."""
    yield from network_warnings(tables, problem.services, problem.transfers)
    yield from unknown_measure_warnings(problem)
    legs = results["route_legs"].select("order_id", "carrier", "origin", "destination")
    yield from rejected_rate_warnings(tables["rejected_rates"], legs.iter_rows())
    yield from _legs_after_their_rates(tables["tariffs"], results)
    yield from _incomplete_frontiers(result)


def overbooked_by_routes(capacity_use: pl.DataFrame, plan_date: date) -> pl.DataFrame:
    """The rows of `warnings` for the departures that this date's chains overbook by themselves.

    They are there for the audit, where a user's suite on `warnings` may withhold the date. Publishing replaces them
    with warnings that add up all jobs and plan dates.
    """
    if capacity_use.is_empty():
        return pl.DataFrame()
    departures = capacity_use.group_by(pl.exclude(*LINE_COLUMNS, "units"), maintain_order=True).agg(
        total_units=pl.col("units").sum(),
        orders=pl.col("order_id").n_unique(),
        first_order_id=pl.col("order_id").min(),
    )
    overbooked = departures.filter(pl.col("total_units") > pl.col("capacity_units")).with_columns(
        capacity="capacity_units", last_job="job", first_plan_date=pl.lit(plan_date), has_imports=False
    )
    return overbooking_warnings(overbooked)


def _legs_after_their_rates(tariffs: pl.DataFrame, results: Tables) -> Warnings:
    """Warns of each recommended leg that departs, by its local date, after the last day of a row that prices it.

    The warning names the row that ends first, and counts the others.
    """
    if not tariffs["valid_to"].count():
        return
    last_days = tariffs.drop_nulls("valid_to").group_by("file", "line", "charge").agg(pl.col("valid_to").min())
    recommended = results["route_frontier"].filter("recommended").select("order_id", "point")
    legs = results["route_legs"].select("order_id", "point", "leg", departs_on=pl.col("departs_local").dt.date())
    legs = legs.filter(pl.col("departs_on") > last_days["valid_to"].min()).join(recommended, on=["order_id", "point"])
    charges = results["charges"].join(legs, on=["order_id", "leg"]).join(last_days, on=["file", "line", "charge"])
    ended = charges.filter(pl.col("departs_on") > pl.col("valid_to")).sort(
        "order_id", "leg", "valid_to", "file", "line"
    )
    first_ended = ended.group_by("order_id", "leg", maintain_order=True).agg(
        pl.col("carrier", "charge", "file", "line", "valid_to").first(),
        other_rows=pl.len() - 1,
    )
    others = pl.when(pl.col("other_rows") > 0).then(pl.format(", and after {} more of its rates end", "other_rows"))
    message = pl.format(
        "its recommended leg with {} departs after its rate for {} ({}, line {}) ends on {}{}: "
        "it is priced as of the plan date, so ask the carrier which rate holds",
        *("carrier", "charge", "file", "line", "valid_to"),
        others.otherwise(pl.lit("")),
    )
    yield from first_ended.select("order_id", message.alias("message")).iter_rows()


def _incomplete_frontiers(result: Result) -> Warnings:
    """Warns of each order whose solve found some chains, but ran out of time before it had proven them to be all."""
    for order_id in result.orders.filter(status="feasible")["order_id"]:
        yield order_id, "its frontier is incomplete, so a better chain may be missing: raise route.time_limit_seconds"
