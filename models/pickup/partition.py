"""Set partitioning over routes. It recombines the heuristic's pool, and is exact where all routes can be listed."""

import math
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..solving.milp import Outcome, minimise
from .instance import Instance, Route, Solution

MOST_LISTED = 40_000
_MOST_POOLED, _MOST_RECOMBINED, _MOST_NODES = 12_000, 2_500, 300


class Attempt(NamedTuple):
    """A search for a plan that beats a known value."""

    found: Solution | None
    bound: float
    """No plan is better. It is infinite if there is none."""


class Partition:
    def __init__(self, case: Instance, km: dict[Route, float]) -> None:
        self.case, self.routes = case, list(km)
        self.costs = np.array([(own * case.kinds[k].rate, case.kinds[k].hiring) for (k, _), own in km.items()]).T
        rows = [(row, column) for column, (kind, stops) in enumerate(km) for row in (*stops, case.size + kind)]
        self.uses = sparse.csc_array((np.ones(len(rows)), np.array(rows).T), (case.size + len(case.kinds), len(km)))

    def improve(
        self,
        weights: Sequence[float],
        limits: Sequence[float],
        value: float,
        solver: str,
        seconds: float,
        quick: bool = False,
    ) -> Attempt:
        """Only the routes whose reduced cost leaves room below `value` enter the integer model."""
        stop_at, costs, case = time.monotonic() + seconds, np.array(weights) @ self.costs, self.case

        def solve(columns: Any, taken: cp.Variable, *more: cp.Constraint, **options: Any) -> Outcome:
            visits, fleet = self.uses[: case.size, columns] @ taken, self.uses[case.size :, columns] @ taken
            capacity, everything = np.array([kind.capacity for kind in case.kinds]), case.pallets == case.demand.sum()
            constraints = [
                *more,
                *([visits == 1] if everything else [visits <= 1, case.demand @ visits >= case.pallets]),
                *(
                    own[columns] @ taken <= most
                    for own, most in zip(self.costs, limits, strict=True)
                    if most < math.inf
                ),
                fleet <= [kind.available for kind in case.kinds],
                *(np.ceil(capacity / size) @ fleet >= math.ceil(case.pallets / size) for size in set(capacity)),
            ]
            if taken.attributes["boolean"] and len(capacity) > 1:  # Branching on the fleet settles much at once.
                count = cp.Variable(len(capacity), integer=True)
                constraints += [fleet == count, capacity @ count >= case.pallets]
            problem = cp.Problem(cp.Minimize(costs[columns] @ taken), constraints)
            return minimise(problem, solver, stop_at - time.monotonic(), **options)

        shares = cp.Variable(len(costs))
        relaxed = solve(np.arange(len(costs)), shares, floor := shares >= 0)
        if relaxed.bound is None or relaxed.bound >= value - 1e-6:
            return Attempt(None, math.inf if relaxed.status == "infeasible" else relaxed.bound or 0)
        reduced = np.asarray(floor.dual_value)
        columns = np.argsort(reduced, kind="stable")[: (reduced <= value - relaxed.bound + 1e-5).sum()]
        columns = columns[: _MOST_RECOMBINED if quick else None]
        taken, options = cp.Variable(len(columns), boolean=True), {"mip_max_nodes": _MOST_NODES} if quick else {}
        outcome = solve(columns, taken, objective_bound=value + 1e-4, **options)
        if outcome.status in ("infeasible", "stopped"):
            return Attempt(None, math.inf if outcome.status == "infeasible" else relaxed.bound)
        found = case.solution(self.routes[column] for column in columns[np.asarray(taken.value) > 0.5])
        return Attempt(found, max(relaxed.bound, outcome.bound or 0))


def recombine(
    case: Instance, pool: Iterable[Route], best: Solution, weight: float, solver: str, seconds: float
) -> Solution | None:
    """Each set of stops counts once for each kind that holds it, in its shortest order."""
    shortest: dict[tuple[int, frozenset[int]], tuple[Route, float]] = {}
    for stops in dict.fromkeys(stops for _, stops in (*best.routes, *pool)):
        load = case.load((0, stops))
        for number in (number for number, kind in enumerate(case.kinds) if kind.capacity >= load):
            if (km := case.route_km((number, stops))) < shortest.get((number, frozenset(stops)), (None, math.inf))[1]:
                shortest[number, frozenset(stops)] = (number, stops), km
        if len(shortest) > _MOST_POOLED:
            break
    partition = Partition(case, dict(shortest.values()))
    return partition.improve([1, weight], [math.inf] * 2, best.cost(weight), solver, seconds, quick=True).found


def all_routes(case: Instance) -> dict[Route, float] | None:
    """The shortest route of each kind through each set of stops that it holds, unless there are too many."""
    demand, largest, sets = case.demand.tolist(), max(kind.capacity for kind in case.kinds), Counter([0])
    for pallets in demand:
        sets += Counter({load + pallets: count for load, count in sets.items() if load + pallets <= largest})
        if sum(count * (load <= kind.capacity) for load, count in sets.items() for kind in case.kinds) > MOST_LISTED:
            return None
    km, routes = case.km.tolist(), dict[Route, float]()
    # For each set, and each stop of it that may come first: the least km to the plant, and the order.
    level: dict[tuple[int, ...], dict[int, tuple[float, tuple[int, ...]]]]
    level = {(stop,): {stop: (float(case.end_km[stop]), (stop,))} for stop in range(case.size)}
    while level:
        larger = {}
        for members, ways in level.items():
            load = sum(demand[stop] for stop in members)
            for number, kind in enumerate(case.kinds):
                length, stops = min((kind.start_km[first] + rest, order) for first, (rest, order) in ways.items())
                if load <= kind.capacity and length < math.inf:
                    routes[number, stops] = float(length)
            for stop in (s for s in range(members[-1] + 1, case.size) if load + demand[s] <= largest):
                larger[grown := (*members, stop)] = {}
                for first in grown:
                    onward = level[tuple(other for other in grown if other != first)].items()
                    rest, order = min((km[first][second] + more, order) for second, (more, order) in onward)
                    larger[grown][first] = rest, (first, *order)
        level = larger
    return routes
