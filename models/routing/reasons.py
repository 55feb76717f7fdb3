"""Explains why an order has no chain, by relaxing one restriction at a time until a chain appears."""

from collections.abc import Set
from functools import cached_property

import numpy as np

from ..money import figure
from ..rating.quotes import RateCard
from .found_chains import CHAIN, SERVICE
from .kernels import Ints
from .network import Network
from .pricing import FOR_OTHER_ORDERS, TOO_BIG, Rates, prices_of
from .problem import Order, Problem, Service, Settings
from .queries import Query, longest_journey_minutes, query_rows
from .search import search_within_time
from .travel import ARRIVES, itineraries


class Diagnosis:
    """Finds the reasons for the infeasible queries of one network."""

    def __init__(
        self, problem: Problem, settings: Settings, network: Network, rates: Rates, origins_served: Set[str]
    ) -> None:
        """`problem` has the services of the network. `origins_served` are left by a service of any network."""
        self.origins_served = origins_served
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
        if order.origin not in self.origins_served:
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
        arrives = itineraries(self.network, query_rows([relaxed]), legs)[-1, ARRIVES]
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
        penalties = np.where(prices == FOR_OTHER_ORDERS, prices, is_unpriced)
        legs = self._search(self._without_shelf_life(query), penalties)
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
        return prices_of(self.rates, np.array(query, np.int64))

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
    def _services_leaving(self) -> dict[str, list[Service]]:
        """The services by the location that they leave."""
        leaving: dict[str, list[Service]] = {}
        for service in self.problem.services:
            leaving.setdefault(service.origin, []).append(service)
        return leaving

    def _reachable_from(self, origin: str) -> set[str]:
        """The locations to which any sequence of services leads an order from the origin. They are remembered."""
        if origin not in self._reachable:
            reached = {origin}
            passed_through = {origin}
            to_leave = [origin]
            while to_leave:
                for service in self._services_leaving.get(to_leave.pop(), ()):
                    if service.own_origin_only and service.origin != origin:
                        continue
                    reached.add(service.destination)
                    if not service.own_destination_only and service.destination not in passed_through:
                        passed_through.add(service.destination)
                        to_leave.append(service.destination)
            self._reachable[origin] = reached
        return self._reachable[origin]


def _over_capacity(order: Order, service: Service) -> str:
    return f"{figure(order.units)} units exceed the capacity of {figure(service.capacity_units or 0)} {_leg(service)}"


def _no_rate(order: Order, service: Service) -> str | None:
    return RateCard(service.tariffs, service.km).quote(order.shipment, _leg(service)).reason


def _leg(service: Service) -> str:
    return f"from {service.origin} to {service.destination} with {service.carrier}"
