"""The network over time, the commodities that flow on it, and how much of each can usefully be anywhere."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from ..rating.tariffs import Tariff
from ..rating.volumes import FIXED, one_band, unit_price
from .problem import Problem, Service

Node = tuple[str, int]
"""A location in a period."""
Need = tuple[str, str, int]
"""A plant, a product and a period."""


class Arc(NamedTuple):
    """Parallel services share one."""

    tail: Node
    head: Node


class Network:
    """With `merged`, products that arrive at one plant in one period, and pay alike, are one commodity.

    That is exact: nothing waits on the way, so any of its paths can be given to any product of the path's supplier.
    """

    def __init__(self, problem: Problem, merged: bool) -> None:
        self.problem, self.periods = problem, range(len(problem.periods))
        self.items = {item.product.name: item for item in problem.items}
        self.facilities = {facility.location: facility for facility in problem.facilities}
        self.offers: dict[Arc, list[tuple[Service, Tariff]]] = defaultdict(list)
        for s in problem.services:
            if s.origin != s.destination and s.tariffs and s.period + s.lead in self.periods:
                arc = Arc((s.origin, s.period), (s.destination, s.period + s.lead))
                self.offers[arc] += [(s, tariff) for tariff in one_band(s.tariffs)]
        self.out, self.into = defaultdict(list), defaultdict(list)
        for arc in self.offers:
            self.out[arc.tail].append(arc)
            self.into[arc.head].append(arc)
        self._reached: dict[Node, set[Node]] = {}
        self._read_demand()
        self._follow_sources()
        self._form_commodities(merged)

    def _read_demand(self) -> None:
        problem = self.problem
        self.plants = {forecast.location for forecast in problem.forecasts}
        self.demand: dict[tuple[str | None, str, str, int], float] = defaultdict(float)
        self.on_hand: dict[Need, float] = defaultdict(float)
        for f in problem.forecasts:
            for outlook in problem.futures if f.outlook is None else [f.outlook]:
                self.demand[outlook, f.location, f.product, f.period] += f.pallets
        for s in (stock for stock in problem.stock if stock.location in self.plants):
            self.on_hand[s.location, s.product, s.period] += s.pallets
        self.cargo = [stock for stock in problem.stock if stock.location not in self.plants and stock.pallets]
        self.wanted = list(dict.fromkeys((f.location, f.product) for f in problem.forecasts))
        self.held = list(dict.fromkeys([*self.wanted, *(need[:2] for need in self.on_hand)]))

    def _follow_sources(self) -> None:
        products = {product for _, product in self.wanted}
        self.supplies = [supply for supply in self.problem.supplies if supply.product in products]
        self.suppliers = {supply.location for supply in self.supplies}
        self.from_supplier = {s: self.reach((s, period) for period in self.periods) for s in sorted(self.suppliers)}
        self.present: dict[Node, set[str]] = defaultdict(set)
        """The products that can be at a node."""
        self.in_transit: dict[str, float] = defaultdict(float)
        for supply in self.supplies:
            for node in self.from_supplier[supply.location]:
                self.present[node].add(supply.product)
        for stock in self.cargo:
            self.in_transit[stock.product] += stock.pallets
            for node in self.from_node(stock.location, stock.period):
                self.present[node].add(stock.product)

    def _form_commodities(self, merged: bool) -> None:
        by_product = {t for offers in self.offers.values() for _, t in offers if t.basis in ("unit", "kg")}
        alike: dict[tuple[float | None, ...], str] = {}
        self.pays_like = {
            p: alike.setdefault(tuple(self.pallet_price(t, p) for t in by_product), p) for p in self.items
        }
        self.needs: dict[Hashable, dict[Need, float]] = defaultdict(dict)
        """For each commodity, where it may end, with the most that is worth bringing."""
        for plant, product in self.wanted:
            for period in (period for period in self.periods if product in self.present[plant, period]):
                if most := self._still_needed(plant, product, period) + self.in_transit[product]:
                    commodity = (plant, period, self.pays_like[product]) if merged else product
                    self.needs[commodity][plant, product, period] = most
        self.nodes, self.most, self.class_of = dict[Hashable, set[Node]](), dict[tuple[Hashable, Arc], float](), {}
        for commodity, needs in self.needs.items():
            products = {product for _, product, _ in needs}
            behind = self.reach(((plant, period) for plant, _, period in needs), backward=True)
            self.nodes[commodity] = nodes = {node for node in behind if self.present[node] & products}
            self.class_of[commodity] = self.pays_like[min(products)]
            for node in sorted(nodes):
                most = sum(pallets for need, pallets in needs.items() if need[1] in self.present[node])
                if not (merged and node == next(iter(needs))[::2]):
                    self.most |= {(commodity, arc): most for arc in self.out[node] if arc.head in nodes}

    def _still_needed(self, plant: str, product: str, period: int) -> float:
        """The most that any outlook lacks, from this period on."""
        most = 0.0
        for outlook in self.problem.futures:
            lacking = later = 0.0
            for other in self.periods:
                demand = self.demand.get((outlook, plant, product, other), 0)
                lacking += demand - self.on_hand.get((plant, product, other), 0)
                later += demand * (other >= period)
                most = max(most, min(lacking, later))
        return most

    def from_node(self, location: str, period: int) -> set[Node]:
        if (location, period) not in self._reached:
            self._reached[location, period] = self.reach([(location, period)])
        return self._reached[location, period]

    def reach(self, starts: Iterable[Node], backward: bool = False) -> set[Node]:
        waiting = list(starts)
        seen = set(waiting)
        while waiting:
            node = waiting.pop()
            new = ({arc.tail for arc in self.into[node]} if backward else {arc.head for arc in self.out[node]}) - seen
            seen |= new
            waiting += new
        return seen

    def pallet_price(self, tariff: Tariff, product: str) -> float | None:
        goods = self.items[product].product
        price = None if tariff.basis in FIXED else unit_price(tariff, goods)
        return price and price * float(goods.units_per_pallet)

    def cheapest_linear(self, arc: Arc, product: str) -> tuple[float, int] | None:
        """The price of a pallet, and the offer's place."""
        prices = ((self.pallet_price(tariff, product), number) for number, (_, tariff) in enumerate(self.offers[arc]))
        return min(((price, number) for price, number in prices if price is not None), default=None)

    def room(self, location: str) -> float:
        """The most that can pass through in a period."""
        facility = self.facilities.get(location)
        return min(facility.pallets_per_period, facility.pallets_total) if facility else math.inf
