"""The time-expanded network: a node for each location in each period, and an arc wherever a service joins two."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..rating.volumes import Product, Rate, RateFinder
from .demand import Demand
from .problem import Problem, Service


class Node(NamedTuple):
    """A location in a period."""

    location: str
    period: int


class Arc(NamedTuple):
    """A move from the tail to the head. Services between two nodes share one arc if they take the same pallets."""

    tail: Node
    head: Node
    own_origin_only: bool = False
    own_destination_only: bool = False


class Offer(NamedTuple):
    """One way to pay for travel on an arc."""

    service: Service
    rate: Rate


class LooseRate(NamedTuple):
    """The price of a pallet that has no vehicle of its own, and which of the arc's offers asks that price."""

    price: float
    offer_number: int


class Network:
    """A problem as a graph: its arcs and their offers, and where its products can get to."""

    def __init__(self, problem: Problem, exact_rates: bool) -> None:
        self.problem = problem
        self.exact_rates = exact_rates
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

        self.offers = _offers_by_arc(problem, RateFinder(_most_units(problem), exact_rates))
        self.arcs_from: dict[Node, list[Arc]] = defaultdict(list)
        self._onward: dict[Node, list[Node]] = defaultdict(list)
        """The nodes that any pallet at a node can go to next, and leave again."""
        self._predecessors: dict[Node, list[Node]] = defaultdict(list)
        for arc in self.offers:
            self.arcs_from[arc.tail].append(arc)
            if not arc.own_origin_only and not arc.own_destination_only:
                self._onward[arc.tail].append(arc.head)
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
        """Returns these nodes and all that can be reached by pallets which set out from them."""
        starts = list(starts)
        first_arcs = [arc for start in starts for arc in self.arcs_from[start]]
        first_stops = [arc.head for arc in first_arcs if not arc.own_destination_only]
        passed = _reachable([*starts, *first_stops], self._onward)
        last_arcs = [arc for node in passed for arc in self.arcs_from[node] if not arc.own_origin_only]
        return passed | {arc.head for arc in (*first_arcs, *last_arcs)}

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

    def loose_price(self, rate: Rate, product_name: str) -> float | None:
        """Returns what one pallet of the product pays under a plain linear rate, or None if it has no such price."""
        product = self.items[product_name].product
        if rate.is_booked_whole or not rate.takes(product):
            return None
        return rate.unit_price(product) * float(product.units_per_pallet)

    def cheapest_loose_rate(self, arc: Arc, product: str) -> LooseRate | None:
        """Returns the arc's lowest price for a loose pallet of the product, or None if no offer takes one."""
        rates = []
        for offer_number, offer in enumerate(self.offers[arc]):
            price = self.loose_price(offer.rate, product)
            if price is not None:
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
    units = dict.fromkeys(products.values(), 0.0)
    for row in (*problem.forecasts, *problem.stock):
        product = products[row.product]
        units[product] += row.pallets * float(product.units_per_pallet)
    return units


def _offers_by_arc(problem: Problem, finder: RateFinder) -> dict[Arc, list[Offer]]:
    """Returns the offers of all services that go somewhere, have a rate, and arrive within the periods."""
    periods = range(len(problem.periods))
    offers: dict[Arc, list[Offer]] = defaultdict(list)
    for service in problem.services:
        tail = Node(service.origin, service.period)
        head = Node(service.destination, service.period + service.lead)
        if service.origin != service.destination and head.period in periods:
            arc = Arc(tail, head, service.own_origin_only, service.own_destination_only)
            for rate in finder.rates_of(service.tariffs, service.km):
                offers[arc].append(Offer(service, rate))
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
