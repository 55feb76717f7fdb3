"""One run of PyVRP, for a weight on hiring or a given fleet. It works in integers, so its routes are priced again."""

import time
import warnings
from typing import Any, NamedTuple

import numpy as np
import pyvrp
import pyvrp.search

from .fleets import Fleet
from .instance import Instance, Route, Solution

_TYPICAL_LEG = 10_000
_POOLED_EVERY, _POOLED_WITHIN = 5, 1.02


class Run(NamedTuple):
    weight: float = 0.0
    fleet: Fleet | None = None
    start: Solution | None = None
    memory: int = 300
    """The length of the search's late-acceptance list. A short one settles quickly."""


class _Data:
    """Location 0 stands for each kind's own depot when it is left, and for the plant when it is reached."""

    def __init__(self, case: Instance, run: Run) -> None:
        fleet = run.fleet or [kind.available for kind in case.kinds]
        self.kinds, costs = [number for number, count in enumerate(fleet) if count], []
        for kind in (case.kinds[number] for number in self.kinds):
            km = np.block([[np.zeros((1, 1)), kind.start_km], [case.end_km[:, np.newaxis], case.km]])
            np.fill_diagonal(km, 0)
            costs.append(np.where(np.isfinite(km), np.nan_to_num(km, posinf=0) * kind.rate, np.nan))
        hiring = [run.weight * case.kinds[number].hiring for number in self.kinds]
        known = np.array(costs)[np.array(costs) > 0]
        scale = _TYPICAL_LEG / max(np.median(known) if known.size else 1.0, max(hiring) / 1000)
        self.dearest = scale * (2 * known.max(initial=1) + max(hiring))
        optional = case.pallets < case.demand.sum()
        barred = 10 * self.dearest * (case.demand.max() if optional else 1)
        no_durations: Any = [np.zeros(costs[0].shape, np.int64)] * len(costs)
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0)] * (case.size + 1),
            [
                pyvrp.Client(stop + 1, delivery=[n], required=not optional, prize=int(3 * self.dearest * n * optional))
                for stop, n in enumerate(case.demand.tolist())
            ],
            [pyvrp.Depot(0)],
            [
                pyvrp.VehicleType(fleet[kind], [case.kinds[kind].capacity], fixed_cost=round(scale * cost), profile=n)
                for n, (kind, cost) in enumerate(zip(self.kinds, hiring, strict=True))
            ],
            [np.nan_to_num(cost * scale, nan=barred).round().astype(np.int64) for cost in costs],
            no_durations,
        )
        self.penalty = 10 * self.dearest * (case.demand.max() if optional else 1)
        self.first_penalty = self.penalty if optional else _TYPICAL_LEG / float(case.demand.mean())

    def routes(self, solution: Any) -> list[Route]:
        return [
            (self.kinds[route.vehicle_type()], tuple(visit.idx for visit in route if visit.is_client()))
            for route in solution.routes()
            if route.is_feasible()
        ]

    def start(self, case: Instance, solution: Solution) -> Any:
        """The fullest routes keep their kind while there is one. The search puts back the stops that are left over."""
        left, routes = [kind.num_available for kind in self.data.vehicle_types()], []
        for kind, stops in sorted(solution.routes, key=case.load, reverse=True):
            own = [self.kinds.index(kind)] if kind in self.kinds else []
            if (chosen := next((n for n in (*own, *range(len(left))) if left[n]), None)) is not None:
                left[chosen] -= 1
                routes.append(pyvrp.Route(self.data, list(stops), chosen))
        return pyvrp.Solution(self.data, routes)


class _Pool(pyvrp.IteratedLocalSearchCallbacks):
    """Keeps the routes of the good solutions that the search passes."""

    def __init__(self, data: _Data) -> None:
        self.data, self.costs, self.count = data, dict[Route, float](), 0

    def on_iteration(self, current: Any, candidate: Any, best: Any, cost_evaluator: Any) -> None:
        self.count += 1
        if self.count % _POOLED_EVERY == 0 and candidate.is_feasible():
            cost = cost_evaluator.cost(candidate)
            if cost <= _POOLED_WITHIN * cost_evaluator.cost(best):
                for route in self.data.routes(candidate):
                    self.costs[route] = min(cost, self.costs.get(route, cost))


def search(
    case: Instance, run: Run, seed: int, iterations: float, seconds: float
) -> tuple[Solution | None, list[Route]]:
    """The best solution, and a pool of routes, those of the best solutions first."""
    data, stop_at = _Data(case, run), time.monotonic() + seconds
    pool, random = _Pool(data), pyvrp.RandomNumberGenerator(seed % 2**32)
    neighbours = pyvrp.search.compute_neighbours(data.data, pyvrp.search.NeighbourhoodParams(num_neighbours=30))
    local = pyvrp.search.LocalSearch(data.data, random, neighbours)
    for operator in pyvrp.SolveParams().operators:
        if operator.supports(data.data):
            local.add_operator(operator(data.data))
    limits = pyvrp.PenaltyParams(solutions_between_updates=40, max_penalty=data.penalty)
    penalties = pyvrp.PenaltyManager(([data.first_penalty], 1, 1), limits)
    first = data.start(case, run.start) if run.start else pyvrp.Solution.make_random(data.data, random)
    first = local(first, penalties.max_cost_evaluator(), exhaustive=True)
    params = pyvrp.IteratedLocalSearchParams(history_length=run.memory, callbacks=pool)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns when a fleet may be too small, which some are.
        best = (
            pyvrp.IteratedLocalSearch(data.data, penalties, local, first, params)
            .run(lambda best_cost: pool.count >= iterations or time.monotonic() > stop_at, collect_stats=False)
            .best
        )
    routes = data.routes(best)
    return case.solution(routes), [*routes, *sorted(pool.costs, key=pool.costs.__getitem__)]
