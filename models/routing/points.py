"""From the chains of each query to the frontier of each order: spoilage, dominance and the recommended point."""

from collections.abc import Sequence
from decimal import Decimal

import polars as pl

from ..money import to_cents
from .clock import minute_of
from .problem import Order


def order_frontiers(orders: Sequence[Order], queries: Sequence[int], legs: pl.DataFrame) -> tuple[pl.DataFrame, ...]:
    """The points and the legs of the result. `queries` gives each order's query.

    Spoilage only grows with time, so adding it afterwards can remove a point, but can never call for a new one.
    """
    asked = pl.DataFrame(
        {
            "order_id": [order.order_id for order in orders],
            "query": queries,
            "ready": [minute_of(order.ready_at) for order in orders],
            "late": [order.late_at and minute_of(order.late_at) for order in orders],
        },
        schema={"order_id": pl.String, "query": pl.Int64, "ready": pl.Int64, "late": pl.Int64},
    ).with_row_index("order")
    chains = legs.group_by("query", "chain").agg(
        cost_cents=(pl.col("freight_cents") + pl.col("transfer_cents")).sum(), arrives=pl.col("arrives").max()
    )
    points = asked.join(chains, on="query").with_columns(minutes=pl.col("arrives") - pl.col("ready"))
    on_time, point = pl.col("on_time").fill_null(True), pl.col("point")
    points = (
        points.with_columns(spoilage_cents=_spoilage(orders, points))
        .with_columns(pl.col("cost_cents") + pl.col("spoilage_cents"))
        .sort("order", "cost_cents", "minutes", "chain")
        .filter((pl.col("minutes") < pl.col("minutes").cum_min().shift().over("order")).fill_null(True))
        .with_columns(point=pl.int_range(1, pl.len() + 1).over("order"), on_time=pl.col("arrives") < pl.col("late"))
        .with_columns(
            recommended=point
            == pl.coalesce(pl.when(on_time).then(point).min().over("order"), point.max().over("order")),
            arrives_at=_moment("arrives"),
        )
    )
    order_legs = (
        points.select("order", "order_id", "point", "query", "chain")
        .join(legs.with_columns(leg=pl.int_range(1, pl.len() + 1).over("query", "chain")), on=["query", "chain"])
        .sort("order", "point", "leg")
        .with_columns(departs_at=_moment("departs"), arrives_at=_moment("arrives"))
    )
    return (
        points.select(
            "order_id", "point", "cost_cents", "spoilage_cents", "minutes", "arrives_at", "on_time", "recommended"
        ),
        order_legs.select(
            *("order_id", "point", "leg", "service", "departs_at", "arrives_at"),
            *("wait_minutes", "border_minutes", "freight_cents", "transfer_cents"),
        ),
    )


def _moment(minutes: str) -> pl.Expr:
    return (pl.col(minutes) * 60_000_000).cast(pl.Datetime("us", "UTC"))


def _spoilage(orders: Sequence[Order], points: pl.DataFrame) -> pl.Series:
    def cents(order: Order, minutes: int) -> int:
        if not order.shelf_lives:
            return 0
        over = ((life.cost_per_hour or 0) * max(0, minutes - life.minutes) for life in order.shelf_lives)
        return to_cents(Decimal(sum(over)) / 60)

    pairs = points.select("order", "minutes").iter_rows()
    return pl.Series([cents(orders[order], minutes) for order, minutes in pairs], dtype=pl.Int64)
