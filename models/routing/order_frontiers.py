"""Turns the chains of each query into the frontier of each order, with its spoilage and its recommended point."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from ..dominance import efficient
from ..money import MOST_CENTS, to_cents
from .network.calendars import minute_of
from .problem import Order

_POINT_COLUMNS = (
    "order_id",
    "point",
    "cost_cents",
    "spoilage_cents",
    "minutes",
    "arrives_at",
    "on_time",
    "recommended",
)
_LEG_COLUMNS = (
    "order_id",
    "point",
    "leg",
    "service",
    "departs_at",
    "arrives_at",
    "wait_minutes",
    "border_minutes",
    "freight_cents",
    "transfer_cents",
)
_MICROSECONDS_IN_A_MINUTE = 60_000_000


class _PerishableChain(NamedTuple):
    """A chain of an order with a shelf life. `order` is the order's place in the problem."""

    order: int
    chain: int
    spoilage_cents: int
    total_cents: int
    minutes: int


def order_frontiers(
    orders: Sequence[Order], query_numbers: Sequence[int], legs: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The points and the legs of the result, from the number of each order's query and the legs of those queries."""
    chains = _chains_of_orders(orders, query_numbers, legs)
    points = _with_recommendation(_with_spoilage(orders, chains))
    return points.select(_POINT_COLUMNS), _legs_of_points(points, legs).select(_LEG_COLUMNS)


def _chains_of_orders(orders: Sequence[Order], query_numbers: Sequence[int], legs: pl.DataFrame) -> pl.DataFrame:
    """A row for each order and each chain of its query, with the chain's cost, arrival and minutes."""
    order_table = pl.DataFrame(
        {
            "order": range(len(orders)),
            "order_id": [order.order_id for order in orders],
            "query": query_numbers,
            "ready": [minute_of(order.ready_at) for order in orders],
            "late": [minute_of(order.late_at) if order.late_at else None for order in orders],
        },
        schema={"order": pl.UInt32, "order_id": pl.String, "query": pl.Int64, "ready": pl.Int64, "late": pl.Int64},
    )
    totals = legs.group_by("query", "chain").agg(
        cost_cents=(pl.col("freight_cents") + pl.col("transfer_cents")).sum(),
        arrives=pl.col("arrives").max(),
    )
    return order_table.join(totals, on="query").with_columns(minutes=pl.col("arrives") - pl.col("ready"))


def _with_spoilage(orders: Sequence[Order], chains: pl.DataFrame) -> pl.DataFrame:
    """The chains that are still efficient once spoilage is added to their cost.

    Spoilage only grows with time. So adding it afterwards can make a slow chain dominated, but can never make a chain
    efficient that was dominated without it.
    """
    is_perishable = pl.col("order").is_in([number for number, order in enumerate(orders) if order.shelf_lives])
    durable = chains.filter(~is_perishable).with_columns(spoilage_cents=pl.lit(0, pl.Int64))
    perishable = chains.filter(is_perishable)
    spoilage = _spoilage_of_efficient_chains(orders, perishable)
    perishable = perishable.join(spoilage, on=["order", "chain"])
    return pl.concat([durable, perishable]).with_columns(cost_cents=pl.col("cost_cents") + pl.col("spoilage_cents"))


def _spoilage_of_efficient_chains(orders: Sequence[Order], chains: pl.DataFrame) -> pl.DataFrame:
    """A row of order, chain and spoilage_cents for each chain that no other of its order beats, spoilage included."""
    chains_by_order: dict[int, list[_PerishableChain]] = {}
    for order, chain, cents, minutes in chains.select("order", "chain", "cost_cents", "minutes").iter_rows():
        spoilage = _spoilage_cents(orders[order], minutes)
        chains_by_order.setdefault(order, []).append(
            _PerishableChain(order, chain, spoilage, cents + spoilage, minutes)
        )
    kept = []
    for candidates in chains_by_order.values():
        for candidate in efficient(candidates, lambda chain: (chain.total_cents, chain.minutes)):
            kept.append((candidate.order, candidate.chain, candidate.spoilage_cents))
    return pl.DataFrame(kept, {"order": pl.UInt32, "chain": pl.Int64, "spoilage_cents": pl.Int64}, orient="row")


def _spoilage_cents(order: Order, minutes: int) -> int:
    """What the order loses by travelling this long: each shelf life's hourly cost, for the time beyond that life."""
    hourly_cost_times_minutes = Decimal(0)
    for shelf_life in order.shelf_lives:
        minutes_over = max(0, minutes - shelf_life.minutes)
        hourly_cost_times_minutes += (shelf_life.cost_per_hour or 0) * minutes_over
    return min(to_cents(hourly_cost_times_minutes / 60), MOST_CENTS)


def _with_recommendation(chains: pl.DataFrame) -> pl.DataFrame:
    """The chains numbered as each order's points, cheapest first, with one of them recommended.

    That is the cheapest point that is on time, or else the fastest. With no due date, every point counts as on time.
    """
    points = chains.sort("order", "cost_cents").with_columns(
        point=pl.int_range(1, pl.len() + 1).over("order"),
        on_time=pl.col("arrives") < pl.col("late"),
        arrives_at=_as_datetime("arrives"),
    )
    cheapest_on_time = pl.when(pl.col("on_time").fill_null(True)).then("point").min().over("order")
    fastest = pl.col("point").max().over("order")
    return points.with_columns(recommended=pl.col("point") == pl.coalesce(cheapest_on_time, fastest))


def _legs_of_points(points: pl.DataFrame, legs: pl.DataFrame) -> pl.DataFrame:
    """The legs of each point's chain, numbered from 1. Orders that share a query each get a copy of its legs."""
    numbered_legs = legs.with_columns(leg=pl.int_range(1, pl.len() + 1).over("query", "chain"))
    return (
        points.select("order", "order_id", "point", "query", "chain")
        .join(numbered_legs, on=["query", "chain"])
        .sort("order", "point", "leg")
        .with_columns(departs_at=_as_datetime("departs"), arrives_at=_as_datetime("arrives"))
    )


def _as_datetime(minutes_column: str) -> pl.Expr:
    """A column of minutes since 1970, as moments in UTC."""
    return (pl.col(minutes_column) * _MICROSECONDS_IN_A_MINUTE).cast(pl.Datetime("us", "UTC"))
