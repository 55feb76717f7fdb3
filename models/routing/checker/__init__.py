"""Prices every plan again and tests that it can be travelled. It shares no code with the solver, on purpose.

`prices` tests each leg's freight, `admission` that its service takes the order, `chains` that the legs join up, `legs`
each leg's transfer and times, `points` the totals and the recommendation, and `charges` the lines of its prices. What
they find becomes `faults`: tables of order_id and fault.
"""

import polars as pl

from ..problem import Order, Problem, Result, Settings
from .admission import admission_faults
from .chains import chain_faults
from .charges import wrongly_itemised
from .faults import faults_of
from .points import point_faults
from .prices import mispriced

_ORDERS_SCHEMA = {
    "order_id": pl.String,
    "order_origin": pl.String,
    "order_destination": pl.String,
    "ready": pl.Int64,
    "late": pl.Float64,
    "allowed_minutes": pl.Int64,
}


def check(problem: Problem, settings: Settings, result: Result) -> dict[str, str]:
    """What is wrong with the plan of each order whose plan is wrong. Only an order's first fault is given."""
    orders = pl.DataFrame([_order_row(order, settings) for order in problem.orders], _ORDERS_SCHEMA, orient="row")
    orders = orders.with_row_index("order_number")
    legs = _beside_orders(result.legs, orders)
    points = _beside_orders(result.points, orders)
    faults = [
        faults_of(_unaccounted_orders(orders, result), "it needs a plan or a reason"),
        faults_of(mispriced(problem, legs), "a leg is not priced by its cheapest tariff"),
        *admission_faults(problem, legs),
        *chain_faults(problem, settings, legs),
        *point_faults(problem, points, legs),
        faults_of(wrongly_itemised(result), "a leg's charges do not add up to its freight"),
    ]
    return dict(pl.concat(faults).unique("order_id", keep="first").iter_rows())


def _order_row(order: Order, settings: Settings) -> tuple[str, str, str, int, float | None, int]:
    """What the tests need to know of an order, as a row of _ORDERS_SCHEMA. Its times are minutes since 1970."""
    ready_rounded_up = -int(-order.ready_at.timestamp() // 60)
    late = order.late_at.timestamp() / 60 if order.late_at else None
    hard_shelf_lives = [shelf_life.minutes for shelf_life in order.shelf_lives if shelf_life.cost_per_hour is None]
    allowed_minutes = min([round(settings.max_days * (24 * 60)), *hard_shelf_lives])
    return order.order_id, order.origin, order.destination, ready_rounded_up, late, allowed_minutes


def _beside_orders(table: pl.DataFrame, orders: pl.DataFrame) -> pl.DataFrame:
    """A table of the result with its times as minutes since 1970, and with each row's order beside it."""
    in_minutes = table.with_columns(pl.col(pl.Datetime).dt.epoch("s") // 60)
    return in_minutes.join(orders, on="order_id", maintain_order="left")


def _unaccounted_orders(orders: pl.DataFrame, result: Result) -> pl.DataFrame:
    """The orders that have neither a plan nor a reason, or that have both."""
    has_plan = pl.col("order_id").is_in(result.points["order_id"].implode())
    has_reason = pl.col("order_id").is_in(result.orders.drop_nulls("reason")["order_id"].implode())
    return orders.filter(has_plan == has_reason)
