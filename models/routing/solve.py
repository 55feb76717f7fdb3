"""Solves the frontiers of a day's orders."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from ..money import figure
from ..rating.compiled import prices
from .charges import charges_of
from .found_chains import LEG_COLUMNS, QUERY, SERVICE, FoundChains
from .groups import Group, groups_of, private_ends
from .kernels import Ints
from .milp import by_milp
from .network import build_network, locations_of, numbered
from .order_frontiers import order_frontiers
from .pricing import build_rates, is_too_large, with_services
from .problem import Order, Problem, Result, Settings
from .queries import SHIPMENT, Query, longest_journey_minutes, queries_of, query_rows
from .reasons import Diagnosis
from .search import by_search
from .travel import ITINERARY_COLUMNS, itineraries

_METHODS = {"search": by_search, "milp": by_milp}
_TIMED_LEG_COLUMNS = [*LEG_COLUMNS, *ITINERARY_COLUMNS, "freight_cents"]
_ORDERS_SCHEMA = {
    "order_id": pl.String,
    "status": pl.String,
    "complete": pl.Boolean,
    "reason": pl.String,
    "seconds": pl.Float64,
}


class _Outcome(NamedTuple):
    """How the solve of a query ended. These are the columns of `Result.orders` after the order_id."""

    status: Literal["optimal", "feasible", "infeasible", "failed"]
    complete: bool
    reason: str | None
    seconds: float


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Every nondominated pair of cents and minutes for each order, or the reason why it has none."""
    solver = _QuerySolver(problem, settings or Settings())
    timed_legs = solver.solve_all()
    query_numbers = [solver.query_numbers[query] for query in solver.order_queries]
    points, legs = order_frontiers(problem.orders, query_numbers, timed_legs)
    outcomes = [
        (order.order_id, *solver.outcomes[query])
        for order, query in zip(problem.orders, solver.order_queries, strict=True)
    ]
    orders = pl.DataFrame(outcomes, _ORDERS_SCHEMA, orient="row")
    shipment_numbers = [query.shipment for query in solver.order_queries]
    charges = charges_of(solver.rates, orders["order_id"], shipment_numbers, points, legs)
    return Result(orders=orders, points=points, legs=legs, charges=charges)


class _QuerySolver:
    """Solves each distinct query of a problem once, however many orders ask it, and notes its outcome."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.settings = settings
        self.locations = locations_of(problem)
        self.only_from, self.only_to = private_ends(problem.services, self.locations)
        self.origins_served = {service.origin for service in problem.services}
        self.rates, shipment_numbers = build_rates(problem.services, problem.orders)
        self.order_queries = queries_of(problem.orders, shipment_numbers, self.locations, settings)
        # A reason is worded from an order. Orders with equal queries have the same reason, so any of them will do.
        self.example_orders = dict(zip(self.order_queries, problem.orders, strict=True))
        self.query_numbers = numbered(sorted(self.example_orders, key=lambda query: query.ready))
        self.outcomes: dict[Query, _Outcome] = {}

    def solve_all(self) -> pl.DataFrame:
        """Fills in `outcomes`, and returns the legs of every query's efficient chains with their times and prices."""
        accepted = []
        for query in self.query_numbers:
            refusal = _refusal(self.example_orders[query])
            if refusal:
                self.outcomes[query] = _Outcome("infeasible", True, refusal, 0.0)
            else:
                accepted.append(query)
        no_legs = np.empty((0, len(_TIMED_LEG_COLUMNS)), np.int64)
        groups = groups_of(accepted, self.only_from, self.only_to)
        legs = np.concatenate([no_legs, *(self._solve_group(group) for group in groups)])
        return pl.DataFrame(legs, _TIMED_LEG_COLUMNS, orient="row")

    def _solve_group(self, group: Group) -> Ints:
        """Builds one network for these queries and solves them on it. Notes their outcomes, and returns their legs.

        Within a group, queries and services are numbered by their places in it.
        """
        services = tuple(self.problem.services[number] for number in group.services.tolist())
        problem = replace(self.problem, services=services, orders=())
        rates = with_services(self.rates, group.services, self.only_from, self.only_to)
        first_minute = min(query.ready for query in group.queries)
        last_minute = max(query.ready for query in group.queries) + longest_journey_minutes(self.settings)
        network = build_network(problem, self.locations, self.settings.timing, first_minute, last_minute)

        rows = query_rows(group.queries)
        found = _METHODS[self.settings.method](network, rates, rows, self.settings)
        diagnosis = Diagnosis(problem, self.settings, network, rates, self.origins_served)
        self._note_outcomes(group.queries, found, diagnosis)

        cards = rates.services["card"][found.legs[:, SERVICE]]
        freight_cents = prices(rates.cards, cards, rates.shipments, rows[found.legs[:, QUERY], SHIPMENT])
        legs = np.column_stack([found.legs, itineraries(network, rows, found.legs), freight_cents])
        numbers_in_problem = np.array([self.query_numbers[query] for query in group.queries])
        legs[:, QUERY] = numbers_in_problem[legs[:, QUERY]]
        legs[:, SERVICE] = group.services[legs[:, SERVICE]]
        return legs

    def _note_outcomes(self, queries: Sequence[Query], found: FoundChains, diagnosis: Diagnosis) -> None:
        """Gives each query its status. One with no chain is infeasible only if its solve was complete."""
        queries_with_chains = set(found.legs[:, QUERY].tolist())
        for place, query in enumerate(queries):
            is_complete = found.complete[place]
            reason = None
            if place in queries_with_chains:
                status = "optimal" if is_complete else "feasible"
            elif is_complete:
                status = "infeasible"
                reason = diagnosis.reason(self.example_orders[query], query)
            else:
                status = "failed"
                reason = found.errors.get(place, _out_of_time(self.settings))
            self.outcomes[query] = _Outcome(status, is_complete, reason, found.seconds[place])


def _refusal(order: Order) -> str | None:
    """Why the order is not worth searching for, or None if it is."""
    if order.origin == order.destination:
        return f"the order starts at its destination, {order.destination}"
    if is_too_large(order):
        return "the order is past the limit of 100,000 tonnes, a million cubic metres or 10^12 units: check its units"
    return None


def _out_of_time(settings: Settings) -> str:
    return f"no chain was found within {figure(settings.time_limit_seconds)} s: raise route.time_limit_seconds"
