"""Solves the frontiers of a day's orders."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from ..money import figure
from .clock import DAY, NEVER, minute_of
from .methods import by_milp, by_search
from .network import build_network, locations_of, numbered
from .points import order_frontiers
from .pricing import build_rates, load_of, measures_in_use
from .problem import Order, Problem, Result, Settings
from .reasons import Diagnosis
from .travel import DESTINATION, ITINERARY, LOAD, READY, itineraries

_READY_DAYS_IN_ONE_NETWORK = 60
_LEGS = ["query", "chain", "service", *ITINERARY]
_OUTCOME = {"status": pl.String, "complete": pl.Boolean, "reason": pl.String, "seconds": pl.Float64}


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Every nondominated pair of cents and minutes for each order, or the reason why it has none."""
    settings = settings or Settings()
    locations, rates = locations_of(problem), build_rates(problem.services)
    horizon = round(settings.max_days * DAY)
    priced_by = measures_in_use(problem.services)
    asked = [_query(order, locations, horizon, priced_by) for order in problem.orders]
    example = dict(zip(asked, problem.orders, strict=True))
    numbers = numbered(sorted(example, key=lambda query: query[READY]))

    outcomes: dict[tuple[int, ...], tuple[str, bool, str | None, float]]
    outcomes = {query: ("infeasible", True, why, 0.0) for query in numbers if (why := _refusal(example[query], query))}
    legs = [np.empty((0, len(_LEGS)), np.int64)]
    for batch in _ready_together([query for query in numbers if query not in outcomes]):
        first, last = batch[0][READY], batch[-1][READY] + horizon
        batch.sort(key=lambda query: (query[DESTINATION], query[LOAD:]))  # Neighbours share their bounds.
        queries = np.array(batch, np.int64)
        net = build_network(problem, locations, settings.timing, first, last)
        found = (by_milp if settings.method == "milp" else by_search)(net, rates, queries, settings)
        rows = np.column_stack([found.chains, itineraries(net, rates, queries, found.chains)])
        rows[:, 0] = np.array([numbers[query] for query in batch])[rows[:, 0]]
        legs.append(rows)
        solved, diagnosis = set(found.chains[:, 0].tolist()), Diagnosis(problem, settings, net, rates)
        for index, query in enumerate(batch):
            if index in solved:
                status, why = "optimal" if found.complete[index] else "feasible", None
            elif found.complete[index]:
                status, why = "infeasible", diagnosis.reason(example[query], queries[index])
            else:
                seconds = figure(settings.time_limit_seconds)
                late = f"no chain was found within {seconds} s: raise route.time_limit_seconds"
                status, why = "failed", found.errors.get(index, late)
            outcomes[query] = (status, found.complete[index], why, found.seconds[index])

    points, order_legs = order_frontiers(
        problem.orders, [numbers[query] for query in asked], pl.DataFrame(np.concatenate(legs), _LEGS, orient="row")
    )
    orders = [(order.order_id, *outcomes[query]) for order, query in zip(problem.orders, asked, strict=True)]
    return Result(
        orders=pl.DataFrame(orders, {"order_id": pl.String, **_OUTCOME}, orient="row"), points=points, legs=order_legs
    )


def _query(order: Order, locations: dict[str, int], horizon: int, priced_by: Sequence[bool]) -> tuple[int, ...]:
    ready = minute_of(order.ready_at)
    limit = min([horizon, *(life.minutes for life in order.shelf_lives if life.cost_per_hour is None)])
    load = (size if used or size == NEVER else 0 for size, used in zip(load_of(order), priced_by, strict=True))
    return (locations[order.origin], locations[order.destination], ready, ready + limit, *load)


def _refusal(order: Order, query: tuple[int, ...]) -> str | None:
    if order.origin == order.destination:
        return f"the order starts at its destination, {order.destination}"
    if NEVER in query[LOAD:]:
        return "the order is past the limit of 100,000 tonnes, a million cubic metres or 10^12 units: check its units"
    return None


def _ready_together(queries: list[tuple[int, ...]]) -> Iterator[list[tuple[int, ...]]]:
    """Batches of queries, so that one order that is ready years from now does not stretch everyone's calendars."""
    batch: list[tuple[int, ...]] = []
    for query in queries:
        if batch and query[READY] - batch[0][READY] > _READY_DAYS_IN_ONE_NETWORK * DAY:
            yield batch
            batch = []
        batch.append(query)
    if batch:
        yield batch
