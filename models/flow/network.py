"""The day's network as flows see it, and the demands grouped into what one search can serve."""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

from ..rating.volumes import FIXED, Product, fixed_price, one_band, unit_price
from ..routing import problem as routing
from ..routing.network import build_network, numbered
from ..routing.travel import connect
from .problem import Problem


class Path(NamedTuple):
    row: int
    origin: int
    services: tuple[int, ...]
    minutes: int


@dataclass
class Row:
    """Demands that differ only in their order."""

    product: Product
    origin: str | None
    destination: int
    units: dict[int, float] = field(default_factory=dict)
    """By demand."""


@dataclass
class Group:
    """The rows of one product and choice of origins, by destination."""

    product: Product
    sources: list[int]
    rows: dict[int, int] = field(default_factory=dict)


def spoilage(product: Product, minutes: int) -> float:
    life = product.shelf_life
    return float(life.cost_per_hour) * max(0, minutes - life.minutes) / 60 if life and life.cost_per_hour else 0.0


def most_minutes(product: Product) -> float:
    life = product.shelf_life
    return life.minutes if life and life.cost_per_hour is None else math.inf


class Network:
    def __init__(self, problem: Problem, whole_units: bool) -> None:
        self.services, self.whole_units = problem.services, whole_units
        ends = [end for leg in (*problem.services, *problem.demands) for end in (leg.origin, leg.destination) if end]
        self.locations = numbered([*ends, *(supply.location for supply in problem.supplies)])
        self.names = list(self.locations)
        legs = routing.Problem(
            plan_date=problem.plan_date, services=self.services, orders=(), transfers=problem.transfers
        )
        self._net = net = build_network(legs, self.locations, "day", 0, 0)
        self.start = len(net.state_voyage) - 1
        self.tail, self.head = net.tail.tolist(), net.head.tolist()
        self.minutes, self.unloading = (net.transit + net.fixed_border).tolist(), net.state_unloading.tolist()
        self.tariffs = {
            s: one_band(self.services[s].tariffs) for s in net.out_services.tolist() if self.services[s].tariffs
        }
        self.into: list[list[int]] = [[] for _ in self.names]
        for service in self.tariffs:
            self.into[self.head[service]].append(service)
        self._onward: dict[tuple[int, int], list[tuple[int, int, int, int]]] = {}
        self.supply = {
            (self.locations[s.location], s.product): float(s.units) for s in problem.supplies if s.units is not None
        }
        self._group(problem)
        self._keep_what_can_be_used()
        self.capacity = {s: float(n) for s in self.tariffs if (n := self.services[s].capacity_units) is not None}
        self.fixed = {s for s, tariffs in self.tariffs.items() if any(t.basis in FIXED for t in tariffs)}
        self.prices = {product: self._prices(product) for product in dict.fromkeys(row.product for row in self.rows)}

    def _group(self, problem: Problem) -> None:
        rows: dict[tuple[Product, str | None, int], Row] = {}
        for number, demand in enumerate(problem.demands):
            key = (demand.product, demand.origin, self.locations[demand.destination])
            units = math.floor(demand.quantity) if self.whole_units else demand.quantity
            rows.setdefault(key, Row(*key)).units[number] = float(units)
        suppliers, groups = defaultdict(list), {}
        for supply in problem.supplies:
            suppliers[supply.product].append(self.locations[supply.location])
        for number, (product, origin, destination) in enumerate(rows):
            sources = [self.locations[origin]] if origin else suppliers[product.name]
            groups.setdefault((product, origin), Group(product, sources)).rows[destination] = number
        self.rows, self.groups = list(rows.values()), list[Group](groups.values())
        self.demand = [sum(row.units.values()) for row in self.rows]
        self.pallets = sum(
            n / float(row.product.units_per_pallet) for n, row in zip(self.demand, self.rows, strict=True)
        )

    def _keep_what_can_be_used(self) -> None:
        usable = set()
        for group in self.groups:
            ahead = self.least_to(dict.fromkeys(group.rows, 0), self.minutes)
            waiting = [(self.start, source) for source in group.sources]
            seen = set(waiting)
            while waiting:
                for service, head, state, _ in self.onward(*waiting.pop()):
                    if ahead[head] < math.inf:
                        usable.add(service)
                        waiting += {(state, head)} - seen
                        seen.add((state, head))
        required = {s: float(n) for s in self.tariffs if (n := self.services[s].min_units)}
        self.minimum = {s: units for s, units in required.items() if s in usable}
        self.unreachable = tuple(sorted(required.keys() - usable))
        self.tariffs = {s: tariffs for s, tariffs in self.tariffs.items() if s in usable}
        self.into = [[s for s in services if s in usable] for services in self.into]
        self._onward.clear()

    def _prices(self, product: Product) -> list[float]:
        """By service, the least that a unit can cost: with a fixed price, as if vehicles could be divided."""
        prices, units = [math.inf] * len(self.services), max(sum(self.demand), 1e-9)
        for service, tariffs in self.tariffs.items():
            for tariff in tariffs:
                if tariff.basis == "trip":
                    pallets = min(float(tariff.pallets_per_trip or 0), max(self.pallets, 1e-9))
                    price = fixed_price(tariff) / pallets / float(product.units_per_pallet)
                else:
                    price = fixed_price(tariff) / units if tariff.basis == "shipment" else unit_price(tariff, product)
                prices[service] = min(prices[service], math.inf if price is None else price)
        return prices

    def onward(self, state: int, location: int) -> list[tuple[int, int, int, int]]:
        """Each service that may follow: it, its end, the state there, and its minutes with the transfer onto it."""
        if (state, location) not in self._onward:
            net, uncompiled = self._net, cast(Any, connect).py_func
            services = net.out_services[net.out_start[location] : net.out_start[location + 1]].tolist()
            delays = ((s, int(uncompiled(net, state, s)[1])) for s in services if s in self.tariffs)
            self._onward[state, location] = [
                (s, self.head[s], int(net.state[s]), delay + self.minutes[s]) for s, delay in delays if delay >= 0
            ]
        return self._onward[state, location]

    def least_to(self, targets: Mapping[int, float], lengths: Sequence[float]) -> list[float]:
        """From each location, the least length to a target plus that target's own. No length is negative."""
        least, heap = [math.inf] * len(self.names), sorted((value, target) for target, value in targets.items())
        for value, target in heap:
            least[target] = value
        while heap:
            value, location = heapq.heappop(heap)
            if value == least[location]:
                for service in self.into[location]:
                    if (further := value + lengths[service]) < least[tail := self.tail[service]]:
                        least[tail] = further
                        heapq.heappush(heap, (further, tail))
        return least
