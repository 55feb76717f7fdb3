"""Why an order has no chain, found by relaxing one thing at a time."""

from functools import cached_property

import numpy as np

from ..money import figure
from .clock import DAY, Ints
from .network import Network
from .pricing import TOO_BIG, Rates, prices_of
from .problem import Order, Problem, Service, Settings
from .search import frontier
from .travel import DEADLINE, LOAD, READY, itineraries


class Diagnosis:
    def __init__(self, problem: Problem, settings: Settings, net: Network, rates: Rates) -> None:
        self.problem, self.settings, self.net, self.rates = problem, settings, net, rates
        self._reachable: dict[str, set[str]] = {}

    def reason(self, order: Order, query: Ints) -> str:
        if order.destination not in self._reachable_from(order.origin):
            if order.origin not in self._onward:
                return f"no service reaches {order.destination}: none leaves {order.origin} {self._period}"
            return f"no service reaches {order.destination} from {order.origin} {self._period}"
        relaxed = query.copy()
        relaxed[DEADLINE] = query[READY] + round(self.settings.max_days * DAY)
        prices = prices_of(self.rates, query[LOAD:])
        if relaxed[DEADLINE] > query[DEADLINE] and (chains := self._chains(prices, relaxed)):
            legs = np.array([(0, 0, service) for service in chains[-1]], np.int64)
            minutes = itineraries(self.net, self.rates, relaxed[np.newaxis], legs)[-1, 2] - query[READY]
            return (
                f"the fastest chain takes {figure(minutes / 60)} hours, over the shelf life of "
                f"{figure((query[DEADLINE] - query[READY]) / 60)} hours (max_transit_hours)"
            )
        if chains := self._chains((prices < 0).astype(np.int64), relaxed):
            blocked = next((service for service in chains[0] if prices[service] < 0), None)
            if blocked is not None:
                return _obstacle(order, self.problem.services[blocked], prices[blocked] == TOO_BIG)
        return f"no service reaches {order.destination} {self._period}"

    @property
    def _period(self) -> str:
        within = f"within {figure(self.settings.max_days)} days"
        return f"{within} among those that run on {self.problem.plan_date}" if self.settings.timing == "day" else within

    def _chains(self, prices: Ints, query: Ints) -> list[list[int]]:
        chains: dict[int, list[int]] = {}
        for chain, service in frontier(self.net, prices, query, self.settings.time_limit_seconds)[0].tolist():
            chains.setdefault(chain, []).append(service)
        return list(chains.values())

    @cached_property
    def _onward(self) -> dict[str, set[str]]:
        onward: dict[str, set[str]] = {}
        for service in self.problem.services:
            onward.setdefault(service.origin, set()).add(service.destination)
        return onward

    def _reachable_from(self, origin: str) -> set[str]:
        if origin not in self._reachable:
            reached, edge = set(), {origin}
            while edge:
                reached |= edge
                edge = set().union(*(self._onward.get(location, ()) for location in edge)) - reached
            self._reachable[origin] = reached
        return self._reachable[origin]


def _obstacle(order: Order, service: Service, too_big: bool) -> str:
    leg = f"from {service.origin} to {service.destination} with {service.carrier}"
    if too_big:
        return f"{figure(order.units)} units exceed the capacity of {figure(service.capacity_units or 0)} {leg}"
    if not service.tariffs:
        return f"no rate is in force {leg}: add a tariff, or the exchange rate of its currency"
    if order.weight_kg is None:
        return f"no rate {leg} applies without a weight: give weight_kg for the order or its products"
    divisors = [tariff.volumetric_divisor for tariff in service.tariffs if tariff.volumetric_divisor]
    by_volume = order.volume_cm3 / max(divisors) if divisors else 0
    chargeable = f" ({figure(by_volume)} kg by volume)" if by_volume > order.weight_kg else ""
    return f"no rate for {figure(order.weight_kg)} kg{chargeable} {leg}"
