"""What a planner should know about the day's routes, besides the plans."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from ....models.rating.measures import measures_read
from ....models.routing import Problem, Result
from ....warehouse.overbooking import overbooking_warnings
from ..network_warnings import network_warnings
from ..result_tables import Warnings


def route_warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, result: Result) -> Warnings:
    """The warnings about the day's network, and then those about its route plans."""
    yield from network_warnings(tables, problem.services, problem.transfers)
    yield from _orders_without_weight(problem)
    yield from _incomplete_frontiers(result)


def overbooked_by_routes(capacity_use: pl.DataFrame, plan_date: date) -> pl.DataFrame:
    """The rows of `warnings` for the departures that this date's chains overbook by themselves.

    They are there for the audit, where a user's suite on `warnings` may withhold the date. Publishing replaces them
    with warnings that add up all jobs and plan dates.
    """
    if capacity_use.is_empty():
        return pl.DataFrame()
    departures = capacity_use.group_by(pl.exclude("order_id", "product", "units"), maintain_order=True).agg(
        total_units=pl.col("units").sum(),
        orders=pl.col("order_id").n_unique(),
        first_order_id=pl.col("order_id").min(),
    )
    overbooked = departures.filter(pl.col("total_units") > pl.col("capacity_units")).with_columns(
        capacity="capacity_units", last_job="job", first_plan_date=pl.lit(plan_date), has_imports=False
    )
    return overbooking_warnings(overbooked)


def _orders_without_weight(problem: Problem) -> Warnings:
    """Warns of each order that has no weight, if any tariff needs one: a cheaper chain may have been passed over."""
    if not any("weight_kg" in measures_read(service.tariffs) for service in problem.services):
        return
    for order in problem.orders:
        if order.weight_kg is None:
            yield order.order_id, "it has no weight, so rates that depend on weight are left out: give weight_kg"


def _incomplete_frontiers(result: Result) -> Warnings:
    """Warns of each order whose solve found some chains, but ran out of time before it had proven them to be all."""
    for order_id in result.orders.filter(status="feasible")["order_id"]:
        yield order_id, "its frontier is incomplete, so a better chain may be missing: raise route.time_limit_seconds"
