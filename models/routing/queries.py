"""A query is all that decides an order's chains. Orders with equal queries share one search."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .kernels import Ints
from .network.calendars import MINUTES_IN_A_DAY, minute_of
from .pricing import LOAD_COLUMNS, measures_in_use, priced_load
from .problem import Order, Problem, Settings

ORIGIN, DESTINATION, READY, DEADLINE, LOAD = range(5)
"""The columns of a query as a row of integers. Its load fills the columns from LOAD on."""
QUERY_COLUMNS = LOAD + LOAD_COLUMNS

_READY_MINUTES_IN_ONE_NETWORK = 60 * MINUTES_IN_A_DAY
"""A network's calendars grow with the period that it covers, so its queries are ready within 60 days of each other."""


class Query(NamedTuple):
    """Locations are numbers, and times are minutes since 1970."""

    origin: int
    destination: int
    ready: int
    deadline: int
    load: tuple[int, ...]


def longest_journey_minutes(settings: Settings) -> int:
    return round(settings.max_days * MINUTES_IN_A_DAY)


def queries_of(problem: Problem, locations: dict[str, int], settings: Settings) -> list[Query]:
    """The query of each order, in the order of the problem."""
    longest_journey = longest_journey_minutes(settings)
    in_use = measures_in_use(problem.services)
    queries = []
    for order in problem.orders:
        ready = minute_of(order.ready_at)
        deadline = ready + _allowed_minutes(order, longest_journey)
        load = priced_load(order, in_use)
        queries.append(Query(locations[order.origin], locations[order.destination], ready, deadline, load))
    return queries


def _allowed_minutes(order: Order, longest_journey: int) -> int:
    """How long the order may travel. A shelf life is a hard limit only if it has no price for running over."""
    hard_limits = [shelf_life.minutes for shelf_life in order.shelf_lives if shelf_life.cost_per_hour is None]
    return min([longest_journey, *hard_limits])


def ready_together(queries_by_ready_time: Iterable[Query]) -> Iterator[list[Query]]:
    """The queries in groups that can share a network.

    An order that is ready years from now gets a group of its own, so it does not stretch everyone's calendars.
    """
    group: list[Query] = []
    for query in queries_by_ready_time:
        if group and query.ready - group[0].ready > _READY_MINUTES_IN_ONE_NETWORK:
            yield group
            group = []
        group.append(query)
    if group:
        yield group


def query_rows(queries: Iterable[Query]) -> Ints:
    """The queries as rows of integers, which compiled code can read."""
    rows = [(query.origin, query.destination, query.ready, query.deadline, *query.load) for query in queries]
    return np.array(rows, np.int64)
