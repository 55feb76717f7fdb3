"""What the fleet can hold, whatever the distances, and which mixes of vehicles are worth a search."""

from collections import Counter
from collections.abc import Iterator, Sequence

import cvxpy as cp
import numpy as np

from ..solving.milp import minimise
from .instance import Instance, Route, Solution

Fleet = tuple[int, ...]
"""The vehicles of each kind."""


def most_pallets(case: Instance, solver: str, seconds: float) -> tuple[int, Solution | None]:
    """No plan collects more than this. With it comes a plan, usually one that collects as much."""
    kinds = sorted(range(len(case.kinds)), key=lambda kind: -case.kinds[kind].capacity)
    vehicles = [kind for kind in kinds for _ in range(case.kinds[kind].available)][: case.size]
    room = np.array([case.kinds[kind].capacity for kind in vehicles])
    free, packed = room.copy(), np.zeros((len(vehicles), case.size), bool)
    for stop in np.argsort(-case.demand, kind="stable"):
        if (fits := free >= case.demand[stop]).any():
            packed[fits.argmax(), stop] = True
            free[fits.argmax()] -= case.demand[stop]
    most = int(min(case.demand.sum(), room.sum()))
    if (packed @ case.demand).sum() < most:
        put = cp.Variable(packed.shape, boolean=True)
        limits = [put @ case.demand <= room, cp.sum(put, axis=0) <= 1]
        outcome = minimise(cp.Problem(cp.Minimize(-cp.sum(put @ case.demand)), limits), solver, seconds)
        if outcome.status != "stopped":
            packed = max(packed, np.asarray(put.value) > 0.5, key=lambda choice: (choice @ case.demand).sum())
            most = most if outcome.bound is None else min(most, int(-outcome.bound + 1e-4))
    routes = ((kind, tuple(np.flatnonzero(own).tolist())) for kind, own in zip(vehicles, packed, strict=True))
    return most, case.solution(route for route in routes if route[1])


def cheapest_fleet(case: Instance, solver: str) -> Fleet | None:
    """That has room for the pallets, though they may not pack into it."""
    capacity, hiring, available = np.array([(k.capacity, k.hiring, k.available) for k in case.kinds]).T
    count = cp.Variable(len(case.kinds), integer=True, bounds=[0, available])
    limits = [capacity @ count >= case.pallets]
    if case.pallets == case.demand.sum():
        limits.append((capacity >= case.demand.max()) @ count >= 1)
    outcome = minimise(cp.Problem(cp.Minimize((hiring + 1e-4) @ count), limits), solver, 5)
    return tuple(np.round(np.asarray(count.value)).astype(int).tolist()) if outcome.status == "optimal" else None


def fleet_of(case: Instance, solution: Solution) -> Fleet:
    counts = Counter(kind for kind, _ in solution.routes)
    return tuple(counts[kind] for kind in range(len(case.kinds)))


def cheaper_fleets(case: Instance, fleet: Fleet) -> Iterator[Fleet]:
    """With one vehicle fewer, or one changed for a cheaper kind."""
    for fewer in (kind for kind, count in enumerate(fleet) if count):
        cheaper = [kind for kind, other in enumerate(case.kinds) if other.hiring < case.kinds[fewer].hiring]
        for more in (None, *(kind for kind in cheaper if fleet[kind] < case.kinds[kind].available)):
            mix = tuple(count - (kind == fewer) + (kind == more) for kind, count in enumerate(fleet))
            if sum(count * kind.capacity for count, kind in zip(mix, case.kinds, strict=True)) >= case.pallets:
                yield mix


def splits(case: Instance, solution: Solution | None) -> Iterator[Solution]:
    """Ever larger fleets, each made by hiring one more vehicle for the end of a route, while that saves transport."""
    while solution:
        fleet, best = fleet_of(case, solution), (-1e-7, 0, 0, 0)
        for number, (own, stops) in enumerate(solution.routes):
            if len(stops) > 1:
                before, after = np.array(stops[:-1]), np.array(stops[1:])
                legs = np.append(case.km[before, after], case.end_km[stops[-1]])
                km_after, load_after = legs[::-1].cumsum()[::-1][1:], case.demand[after][::-1].cumsum()[::-1]
                for new, kind in enumerate(case.kinds):
                    with np.errstate(invalid="ignore"):
                        change = (case.end_km[before] - legs[:-1] - km_after) * case.kinds[own].rate
                        change += (kind.start_km[after] + km_after) * kind.rate
                    change[(load_after > kind.capacity) | np.isnan(change) | (fleet[new] >= kind.available)] = 0
                    best = min(best, (float(change.min()), number, int(change.argmin()) + 1, new))
        _, number, place, new = best
        if not place:
            return
        own, stops = solution.routes[number]
        others: Sequence[Route] = solution.routes[:number] + solution.routes[number + 1 :]
        if solution := case.solution([*others, (own, stops[:place]), (new, stops[place:])]):
            yield solution
