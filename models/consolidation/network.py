"""The time-expanded network: a node for each location in each period, and an arc wherever a service joins two."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..rating.limits import limited_tariffs
from ..rating.tariffs import Tariff
from ..rating.volumes import FIXED, Product, Units, unit_price
from .demand import Demand
from .problem import Problem, Service


class Node(NamedTuple):
    """A location in a period."""

    location: str
    period: int


class Arc(NamedTuple):
    """A move from the tail to the head. All services between the same two nodes share one arc."""

    tail: Node
    head: Node


class Offer(NamedTuple):
    """One way to pay for travel on an arc."""

    service: Service
    tariff: Tariff
    is_limited: bool
    """Whether a weight band or a minimum charge makes the price depend on the booking as a whole."""


class LooseRate(NamedTuple):
    """The price of a pallet that has no vehicle of its own, and which of the arc's offers asks that price."""

    price: float
    offer_number: int


class Network:
    """A problem as a graph: its arcs and their offers, and where its products can get to."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.periods = range(len(problem.periods))
        self.items = {item.product.name: item for item in problem.items}
        self.facilities = {facility.location: facility for facility in problem.facilities}
        self.demand = Demand(problem)
        self.plants = self.demand.plants
        self.cargo = [stock for stock in problem.stock if stock.location not in self.plants and stock.pallets]
        """The stock that is still in transit. Its place in this list is its cargo number."""

        wanted_products = {product for _, product in self.demand.forecast_products}
        self.supplies = [supply for supply in problem.supplies if supply.product in wanted_products]
        self.suppliers = {supply.location for supply in self.supplies}

        self.offers = _offers_by_arc(problem, _most_units(problem))
        self.arcs_from: dict[Node, list[Arc]] = defaultdict(list)
        self._successors: dict[Node, list[Node]] = defaultdict(list)
        self._predecessors: dict[Node, list[Node]] = defaultdict(list)
        for arc in self.offers:
            self.arcs_from[arc.tail].append(arc)
            self._successors[arc.tail].append(arc.head)
            self._predecessors[arc.head].append(arc.tail)

        self.supplier_reach = {supplier: self.downstream_of(self.nodes_of(supplier)) for supplier in self.suppliers}
        """The nodes that each supplier can reach."""
        self.cargo_starts = [Node(cargo.location, cargo.period) for cargo in self.cargo]
        self.cargo_reach = {start: self.downstream_of([start]) for start in set(self.cargo_starts)}
        """The nodes that cargo can reach, by the node that it starts from."""
        self.products_at = self._products_by_node()

    def nodes_of(self, location: str) -> list[Node]:
        return [Node(location, period) for period in self.periods]

    def downstream_of(self, starts: Iterable[Node]) -> set[Node]:
        """Returns these nodes and all that can be reached from them."""
        return _reachable(starts, self._successors)

    def upstream_of(self, ends: Iterable[Node]) -> set[Node]:
        """Returns these nodes and all from which one of them can be reached."""
        return _reachable(ends, self._predecessors)

    def _products_by_node(self) -> dict[Node, set[str]]:
        """Returns the products that can get to each node, from a supplier or as cargo in transit."""
        products: dict[Node, set[str]] = defaultdict(set)
        for supply in self.supplies:
            for node in self.supplier_reach[supply.location]:
                products[node].add(supply.product)
        for cargo, start in zip(self.cargo, self.cargo_starts, strict=True):
            for node in self.cargo_reach[start]:
                products[node].add(cargo.product)
        return products

    def pallet_price(self, tariff: Tariff, product_name: str) -> float | None:
        """Returns what one pallet of the product pays under a tariff by the pallet, unit or kg.

        It returns None for a tariff by the trip or shipment, and for one that needs a weight which is unknown.
        """
        if tariff.basis in FIXED:
            return None
        product = self.items[product_name].product
        price_per_unit = unit_price(tariff, product)
        if price_per_unit is None:
            return None
        return price_per_unit * float(product.units_per_pallet)

    def cheapest_loose_rate(self, arc: Arc, product: str) -> LooseRate | None:
        """Returns the arc's lowest price for a loose pallet of the product, or None if no offer takes one."""
        rates = []
        for offer_number, offer in enumerate(self.offers[arc]):
            price = self.pallet_price(offer.tariff, product)
            if price is not None and not offer.is_limited:
                rates.append(LooseRate(price, offer_number))
        return min(rates, default=None)

    def throughput_limit(self, location: str) -> float:
        """Returns the most pallets that can leave a location in one period. Only a facility has a limit."""
        facility = self.facilities.get(location)
        if facility is None:
            return math.inf
        return min(facility.pallets_per_period, facility.pallets_total)


def _most_units(problem: Problem) -> dict[Product, float]:
    """Returns more of each product than is worth moving: all of its forecasts, in all outlooks, and all its stock."""
    products = {item.product.name: item.product for item in problem.items}
    units: dict[Product, float] = defaultdict(float)
    for row in (*problem.forecasts, *problem.stock):
        product = products[row.product]
        units[product] += row.pallets * float(product.units_per_pallet)
    return dict(units)


def _offers_by_arc(problem: Problem, most_units: Units) -> dict[Arc, list[Offer]]:
    """Returns the offers of all services that go somewhere, have a rate, and arrive within the periods."""
    periods = range(len(problem.periods))
    offers: dict[Arc, list[Offer]] = defaultdict(list)
    for service in problem.services:
        tail = Node(service.origin, service.period)
        head = Node(service.destination, service.period + service.lead)
        if service.origin != service.destination and service.tariffs and head.period in periods:
            limited = limited_tariffs(service.tariffs, most_units)
            tariffs = dict.fromkeys(service.tariffs)
            offers[Arc(tail, head)] += [Offer(service, tariff, tariff in limited) for tariff in tariffs]
    return dict(offers)


def _reachable(starts: Iterable[Node], neighbours: Mapping[Node, list[Node]]) -> set[Node]:
    """Returns the starts, and every node that a chain of neighbours leads to from one of them."""
    to_visit = list(starts)
    reached = set(to_visit)
    while to_visit:
        for neighbour in neighbours.get(to_visit.pop(), ()):
            if neighbour not in reached:
                reached.add(neighbour)
                to_visit.append(neighbour)
    return reached
