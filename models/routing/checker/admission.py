"""Tests that each leg's service takes its order: that it has the room, and is not kept for other orders."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

import polars as pl

from ..problem import Problem
from .faults import faults_of

_MILLIONTHS = 10**6
"""Units have six decimal places."""


def admission_faults(problem: Problem, legs: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """The faults of legs whose service would turn the order away."""
    services = problem.services
    if any(service.capacity_units is not None for service in services):
        capacity = _in_millionths(service.capacity_units for service in services).gather(legs["service"])
        units = _in_millionths(order.units for order in problem.orders).gather(legs["order_number"])
        yield faults_of(legs.select("order_id").filter(units > capacity), "a leg is over capacity")

    only_from = [service.origin if service.own_origin_only else None for service in services]
    only_to = [service.destination if service.own_destination_only else None for service in services]
    for order_end, required_ends in (("order_origin", only_from), ("order_destination", only_to)):
        if any(end is not None for end in required_ends):
            is_elsewhere = legs[order_end] != pl.Series(required_ends, dtype=pl.String).gather(legs["service"])
            yield faults_of(legs.select("order_id").filter(is_elsewhere), "a leg is only for another place's orders")


def _in_millionths(units: Iterable[Decimal | None]) -> pl.Series:
    return pl.Series([None if count is None else round(count * _MILLIONTHS) for count in units], dtype=pl.Int128)
