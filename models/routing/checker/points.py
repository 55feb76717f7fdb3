"""Tests each point's totals against its legs, and each order's points against one another."""

from collections.abc import Iterator
from decimal import Decimal, localcontext

import polars as pl

from ...money import MOST_CENTS
from ..problem import Order, Problem
from .amounts import EXACT_DIGITS, rounded_cents
from .faults import faults_of


def point_faults(problem: Problem, points: pl.DataFrame, legs: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """The faults of points that break a rule. A rule that cannot be evaluated, as for a point with no legs, fails."""
    totals = legs.group_by("order_id", "point").agg(
        legs_cents=(pl.col("freight_cents") + pl.col("transfer_cents")).sum(),
        last_leg_arrives=pl.col("arrives_at").last(),
    )
    points = points.with_columns(expected_spoilage=_expected_spoilage(problem, points))
    points = points.join(totals, on=["order_id", "point"], how="left", maintain_order="left")
    for fault, holds in _rules().items():
        yield faults_of(points.filter(~holds.fill_null(False)), fault)


def _rules() -> dict[str, pl.Expr]:
    """What must hold for every point, each by the fault that is reported where it does not."""
    arrives = pl.col("last_leg_arrives")
    cost_adds_up = pl.col("cost_cents") == pl.col("legs_cents") + pl.col("expected_spoilage")
    time_adds_up = (pl.col("arrives_at") == arrives) & (pl.col("minutes") == arrives - pl.col("ready"))
    is_orders_first = pl.col("order_id").ne_missing(pl.col("order_id").shift())
    is_dearer_and_faster = (pl.col("cost_cents").diff() > 0) & (pl.col("minutes").diff() < 0)
    cheapest_on_time = pl.when(pl.col("on_time").fill_null(True)).then("point").min().over("order_id")
    fastest = pl.col("point").max().over("order_id")
    should_be_recommended = pl.col("point") == pl.coalesce(cheapest_on_time, fastest)
    return {
        "a point's cost is not the sum of its parts": cost_adds_up,
        "a point's time is not its chain's": time_adds_up,
        "a chain outlasts max_days or the shelf life": pl.col("minutes") <= pl.col("allowed_minutes"),
        "on_time is wrong": pl.col("on_time").eq_missing(arrives < pl.col("late")),
        "a point is dominated": is_orders_first | is_dearer_and_faster,
        "the wrong point is recommended": pl.col("recommended") == should_be_recommended,
    }


def _expected_spoilage(problem: Problem, points: pl.DataFrame) -> pl.Series:
    """The cents of spoilage that each point should have, which are none for an order with no shelf life."""
    perishable_orders = {order.order_id: order for order in problem.orders if order.shelf_lives}
    spoilage = []
    for order_id, minutes in points.select("order_id", "minutes").iter_rows():
        order = perishable_orders.get(order_id)
        spoilage.append(_spoilage_cents(order, minutes) if order else 0)
    return pl.Series(spoilage, dtype=pl.Int64)


def _spoilage_cents(order: Order, minutes: int) -> int:
    """The hourly cost of each shelf life, for the time by which a journey of these minutes runs over it."""
    with localcontext(prec=EXACT_DIGITS):
        hourly_cost_times_minutes = sum(
            (shelf_life.cost_per_hour or 0) * max(minutes - shelf_life.minutes, 0) for shelf_life in order.shelf_lives
        )
        return min(rounded_cents(Decimal(hourly_cost_times_minutes) / 60), MOST_CENTS)
