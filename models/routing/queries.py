"""A query is all that decides an order's chains. Orders with equal queries share one search."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .kernels import Ints
from .network.calendars import MINUTES_IN_A_DAY, minute_of
from .problem import Order, Settings


class Query(NamedTuple):
    """Locations and shipments are numbers, and times are minutes since 1970."""

    origin: int
    destination: int
    ready: int
    deadline: int
    shipment: int


QUERY_COLUMNS = len(Query._fields)
ORIGIN, DESTINATION, READY, DEADLINE, SHIPMENT = range(QUERY_COLUMNS)
"""The columns of a query as a row of integers."""


def longest_journey_minutes(settings: Settings) -> int:
    return round(settings.max_days * MINUTES_IN_A_DAY)


def queries_of(
    orders: Sequence[Order], shipment_numbers: Sequence[int], locations: dict[str, int], settings: Settings
) -> list[Query]:
    """The query of each order, in their order."""
    longest_journey = longest_journey_minutes(settings)
    queries = []
    for order, shipment in zip(orders, shipment_numbers, strict=True):
        ready = minute_of(order.ready_at)
        deadline = ready + _allowed_minutes(order, longest_journey)
        queries.append(Query(locations[order.origin], locations[order.destination], ready, deadline, shipment))
    return queries


def _allowed_minutes(order: Order, longest_journey: int) -> int:
    """How long the order may travel. A shelf life is a hard limit only if it has no price for running over."""
    hard_limits = [shelf_life.minutes for shelf_life in order.shelf_lives if shelf_life.cost_per_hour is None]
    return min([longest_journey, *hard_limits])


def query_rows(queries: Iterable[Query]) -> Ints:
    """The queries as rows of integers, which compiled code can read."""
    return np.array(list(queries), np.int64)
