"""Explains why an order has no chain, by relaxing one restriction at a time until a chain appears."""

from functools import cached_property

import numpy as np

from ..money import figure
from .found_chains import CHAIN, SERVICE
from .kernels import Ints
from .network import Network
from .pricing import TOO_BIG, Rates, prices_of
from .problem import Order, Problem, Service, Settings
from .queries import Query, longest_journey_minutes, query_rows
from .search import search_within_time
from .travel import ARRIVES, itineraries


class Diagnosis:
    """Finds the reasons for the infeasible queries of one network."""

    def __init__(self, problem: Problem, settings: Settings, network: Network, rates: Rates) -> None:
        self.problem = problem
        self.settings = settings
        self.network = network
        self.rates = rates
        self._reachable: dict[str, set[str]] = {}

    def reason(self, order: Order, query: Query) -> str:
        """The first reason that holds: no services lead there, the shelf life is too short, or a leg has no price.

        If none of them holds, the services are there but their timetables do not connect in time.
        """
        return (
            self._missing_services(order)
            or self._short_shelf_life(query)
            or self._unpriced_leg(order, query)
            or f"no service reaches {order.destination} {self._period}"
        )

    def _missing_services(self, order: Order) -> str | None:
        """The reason if no sequence of services leads to the destination, whatever their times and prices."""
        if order.destination in self._reachable_from(order.origin):
            return None
        if order.origin not in self._next_locations:
            return f"no service reaches {order.destination}: none leaves {order.origin} {self._period}"
        return f"no service reaches {order.destination} from {order.origin} {self._period}"

    def _short_shelf_life(self, query: Query) -> str | None:
        """The reason if there would be a chain but for the order's shelf life."""
        relaxed = self._without_shelf_life(query)
        if relaxed.deadline == query.deadline:
            return None
        legs = self._search(relaxed, self._prices(query))
        if len(legs) == 0:
            return None
        # Chains come cheapest first, so the very last leg ends the fastest chain.
        arrives = itineraries(self.network, self.rates, query_rows([relaxed]), legs)[-1, ARRIVES]
        return (
            f"the fastest chain takes {figure((arrives - query.ready) / 60)} hours, over the shelf life of "
            f"{figure((query.deadline - query.ready) / 60)} hours (max_transit_hours)"
        )

    def _unpriced_leg(self, order: Order, query: Query) -> str | None:
        """The reason if there would be a chain but for services that have no price for the order.

        In this search each such service costs a cent and the others are free. So the cheapest chain has the fewest of
        them, and the first one on it is named.
        """
        prices = self._prices(query)
        is_unpriced = prices < 0
        legs = self._search(self._without_shelf_life(query), is_unpriced.astype(np.int64))
        cheapest_chain = legs[legs[:, CHAIN] == 0, SERVICE]
        for number in cheapest_chain.tolist():
            if prices[number] == TOO_BIG:
                return _over_capacity(order, self.problem.services[number])
            if is_unpriced[number]:
                return _no_rate(order, self.problem.services[number])
        return None

    def _without_shelf_life(self, query: Query) -> Query:
        return query._replace(deadline=query.ready + longest_journey_minutes(self.settings))

    def _prices(self, query: Query) -> Ints:
        return prices_of(self.rates, np.array(query.load, np.int64))

    def _search(self, query: Query, prices: Ints) -> Ints:
        """The table of legs for the query's efficient chains at these prices, cheapest first."""
        (row,) = query_rows([query])
        legs, _ = search_within_time(self.network, prices, row, self.settings.time_limit_seconds)
        return legs

    @property
    def _period(self) -> str:
        """The words that say which departures were considered."""
        within_max_days = f"within {figure(self.settings.max_days)} days"
        if self.settings.timing == "day":
            return f"{within_max_days} among those that run on {self.problem.plan_date}"
        return within_max_days

    @cached_property
    def _next_locations(self) -> dict[str, set[str]]:
        """For each location that a service leaves, the locations that are one leg away."""
        next_locations: dict[str, set[str]] = {}
        for service in self.problem.services:
            next_locations.setdefault(service.origin, set()).add(service.destination)
        return next_locations

    def _reachable_from(self, origin: str) -> set[str]:
        """The locations to which any sequence of services leads from the origin, found breadth first and remembered."""
        if origin not in self._reachable:
            reached: set[str] = set()
            newly_reached = {origin}
            while newly_reached:
                reached |= newly_reached
                neighbours = (self._next_locations.get(location, ()) for location in newly_reached)
                newly_reached = set().union(*neighbours) - reached
            self._reachable[origin] = reached
        return self._reachable[origin]


def _over_capacity(order: Order, service: Service) -> str:
    return f"{figure(order.units)} units exceed the capacity of {figure(service.capacity_units or 0)} {_leg(service)}"


def _no_rate(order: Order, service: Service) -> str:
    """Why the service has no rate for the order: it has no tariff, or the order has no weight, or no band fits."""
    if not service.tariffs:
        return f"no rate is in force {_leg(service)}: add a tariff, or the exchange rate of its currency"
    if order.weight_kg is None:
        return f"no rate {_leg(service)} applies without a weight: give weight_kg for the order or its products"
    weight = f"{figure(order.weight_kg)} kg"
    divisors = [tariff.volumetric_divisor for tariff in service.tariffs if tariff.volumetric_divisor]
    least_volumetric_kg = order.volume_cm3 / max(divisors) if divisors else 0
    if least_volumetric_kg > order.weight_kg:
        weight += f" ({figure(least_volumetric_kg)} kg by volume)"
    return f"no rate for {weight} {_leg(service)}"


def _leg(service: Service) -> str:
    return f"from {service.origin} to {service.destination} with {service.carrier}"
