"""The problem as arrays, which every method works on."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .problem import Load, Problem, Stop, Vehicle

Route = tuple[int, tuple[int, ...]]
"""A kind of vehicle, and its stops in order."""


class Solution(NamedTuple):
    transport: float
    hiring: float
    pallets: int
    routes: tuple[Route, ...]

    def cost(self, weight: float) -> float:
        """`weight` is that of hiring."""
        return self.transport + weight * self.hiring


@dataclass(frozen=True)
class Kind:
    """Vehicles that differ only in their depot and have no limit are one kind, which starts from the nearest."""

    capacity: int
    rate: float
    hiring: float
    available: int
    start_km: Any
    vehicles: list[Vehicle]
    """By first stop."""


def distances(problem: Problem, origins: Sequence[str], destinations: Sequence[str]) -> Any:
    rows = [[0.0 if a == b else problem.km.get((a, b), math.inf) for b in destinations] for a in origins]
    return np.array(rows, float).reshape(len(origins), len(destinations))


def usable(vehicles: Iterable[Vehicle]) -> list[Vehicle]:
    return [vehicle for vehicle in vehicles if vehicle.capacity_pallets and vehicle.available != 0]


def _stops(loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> Iterator[Stop]:
    """A supplier is one stop. Only one that is above the largest vehicle fills the largest ones that are left."""
    at: dict[str, Counter[str]] = defaultdict(Counter)
    for load in loads:
        at[load.location][load.order_id] = load.pallets
    by_size = sorted(vehicles, key=lambda vehicle: -vehicle.capacity_pallets)
    largest = by_size[0].capacity_pallets
    sizes = itertools.chain(
        *(itertools.repeat(v.capacity_pallets, v.available or 2**62) for v in by_size), itertools.repeat(largest)
    )
    size = next(sizes)
    for location, waiting in sorted(at.items(), key=lambda item: -item[1].total()):
        is_split = waiting.total() > largest
        while is_split and waiting.total() > size:
            taken = Counter[str]()
            for order_id, pallets in waiting.items():
                taken[order_id] = min(pallets, size - taken.total())
            yield Stop(location=location, pallets=dict(+taken))
            waiting, size = waiting - taken, next(sizes)
        yield Stop(location=location, pallets=dict(waiting))


class Instance:
    def __init__(self, problem: Problem, loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> None:
        self.stops = list(_stops(loads, vehicles))
        places, self.size = [stop.location for stop in self.stops], len(self.stops)
        self.oversized = {place for place, visits in Counter(places).items() if visits > 1}
        self.has_other_cuts = bool(self.oversized) and len({vehicle.capacity_pallets for vehicle in vehicles}) > 1
        """Whether its loads might be cut to suit smaller vehicles, so that a proof for this cut is none for all."""
        self.demand = np.array([sum(stop.pallets.values()) for stop in self.stops])
        self.km, self.end_km = distances(problem, places, places), distances(problem, places, [problem.plant])[:, 0]
        np.fill_diagonal(self.km, math.inf)
        alike: dict[tuple[Any, ...], list[Vehicle]] = defaultdict(list)
        for number, v in enumerate(vehicles):
            limited = v.available is not None and v.available < self.size
            alike[v.capacity_pallets, v.cost_per_km, v.hiring_cost, number if limited else None].append(v)
        self.kinds = []
        for (capacity, rate, hiring, limited), members in alike.items():
            starts = distances(problem, [vehicle.depot for vehicle in members], places)
            available = self.size if limited is None else members[0].available or 0
            nearest = [members[number] for number in starts.argmin(axis=0)]
            capacity = min(capacity, int(self.demand.sum()))
            self.kinds.append(Kind(capacity, float(rate), float(hiring), available, starts.min(axis=0), nearest))
        self.hiring_step = math.gcd(*(round(kind.hiring * 10**6) for kind in self.kinds)) / 10**6 or 1.0
        self.pallets = int(self.demand.sum())
        """What every plan must collect. It is lowered where the fleet is too small."""

    def route_km(self, route: Route) -> float:
        kind, stops = route
        return float(
            self.kinds[kind].start_km[stops[0]] + self.km[stops[:-1], stops[1:]].sum() + self.end_km[stops[-1]]
        )

    def load(self, route: Route) -> int:
        return int(self.demand[list(route[1])].sum())

    def solution(self, routes: Iterable[Route]) -> Solution | None:
        """None if the routes break a limit."""
        routes, transport, hiring = tuple(sorted(routes)), 0.0, 0.0
        stops, fleet = [stop for _, own in routes for stop in own], Counter(kind for kind, _ in routes)
        for route in routes:
            kind, km = self.kinds[route[0]], self.route_km(route)
            if km == math.inf or self.load(route) > kind.capacity or fleet[route[0]] > kind.available:
                return None
            transport, hiring = transport + km * kind.rate, hiring + kind.hiring
        unique = len(set(stops)) == len(stops)
        return Solution(transport, round(hiring, 6), int(self.demand[stops].sum()), routes) if unique else None


def efficient(solutions: Iterable[Solution | None]) -> list[Solution]:
    """Of those that collect the most, least hiring cost first."""
    kept: list[Solution] = []
    for s in sorted(filter(None, solutions), key=lambda s: (-s.pallets, s.hiring, round(s.transport, 7), s.routes)):
        if not kept or (s.pallets == kept[0].pallets and s.transport < kept[-1].transport - 1e-7):
            kept.append(s)
    return kept
