"""One run of PyVRP's iterated local search."""

import warnings
from typing import NamedTuple

import pyvrp
import pyvrp.search

from ..deadline import Deadline
from ..instance import Instance
from ..solutions import Route, Solution
from .fleets import Fleet
from .pyvrp_model import PyvrpModel

_POOLING_INTERVAL = 5
"""Only every fifth candidate is looked at for the pool, as reading its routes in Python slows the search."""
_POOLED_COST_RATIO = 1.02
"""A candidate within 2% of the best cost is likely to hold some routes of a still better solution."""
_NEIGHBOURS = 30
"""A move pairs a stop only with one of its nearest neighbours. Fewer make each iteration faster."""
_SOLUTIONS_BETWEEN_PENALTY_UPDATES = 40
"""Our runs are short, so the penalty for overloading must adapt more often than PyVRP's default lets it."""
_SEED_RANGE = 2**32
"""PyVRP takes seeds of 32 bits."""


class Run(NamedTuple):
    """What one run aims at, where it starts, and how long it may go on."""

    hiring_weight: float
    history_length: int
    """The length of the late-acceptance list. A short one settles quickly, and a long one explores more."""
    iterations_per_stop: int
    fleet: Fleet | None = None
    """The vehicles that the run may hire. None means all."""
    start: Solution | None = None
    """None means a random start."""


class RunResult(NamedTuple):
    best: Solution | None
    """The best solution at its real costs, or None if it cannot be driven."""
    route_pool: list[Route]
    """The routes of the good solutions that the run passed, those of the best solutions first."""


class _RouteCollector(pyvrp.IteratedLocalSearchCallbacks):
    """Counts the iterations, and keeps the routes of the good solutions that the search passes."""

    def __init__(self, model: PyvrpModel) -> None:
        self.iterations = 0
        self._model = model
        self._best_cost_with_route: dict[Route, float] = {}

    def on_iteration(
        self,
        current: pyvrp.Solution,
        candidate: pyvrp.Solution,
        best: pyvrp.Solution,
        cost_evaluator: pyvrp.CostEvaluator,
    ) -> None:
        """PyVRP calls this after each iteration. Now and then it keeps the routes of a candidate close to the best."""
        self.iterations += 1
        if self.iterations % _POOLING_INTERVAL != 0 or not candidate.is_feasible():
            return
        cost = cost_evaluator.cost(candidate)
        if cost <= _POOLED_COST_RATIO * cost_evaluator.cost(best):
            for route in self._model.feasible_routes(candidate):
                self._best_cost_with_route[route] = min(cost, self._best_cost_with_route.get(route, cost))

    def routes_best_first(self) -> list[Route]:
        """The kept routes, in order of the cost of the best solution that each was part of."""
        return sorted(self._best_cost_with_route, key=lambda route: self._best_cost_with_route[route])


def run_local_search(instance: Instance, run: Run, seed: int, iterations: int, seconds: float) -> RunResult:
    """The best solution and the good routes that PyVRP finds within so many iterations and seconds.

    PyVRP works in rounded costs, so its best routes are priced again.
    """
    model = PyvrpModel(instance, run.hiring_weight, run.fleet)
    deadline = Deadline(seconds)
    collector = _RouteCollector(model)
    iterated_search = _iterated_search(model, run, seed, collector)

    def should_stop(best_cost: float) -> bool:
        return collector.iterations >= iterations or deadline.has_passed()

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # PyVRP warns when a fleet may be too small, and some that we try are.
        best = iterated_search.run(should_stop, collect_stats=False).best
    best_routes = model.feasible_routes(best)
    return RunResult(instance.priced_solution(best_routes), best_routes + collector.routes_best_first())


def _iterated_search(model: PyvrpModel, run: Run, seed: int, collector: _RouteCollector) -> pyvrp.IteratedLocalSearch:
    """PyVRP's search, ready to run from a local optimum. It is put together here to set its first penalty and start."""
    random = pyvrp.RandomNumberGenerator(seed % _SEED_RANGE)
    local_search = _local_search(model.data, random)
    penalties = _penalty_manager(model)
    start = model.starting_solution(run.start) if run.start else pyvrp.Solution.make_random(model.data, random)
    local_optimum = local_search(start, penalties.max_cost_evaluator(), exhaustive=True)
    parameters = pyvrp.IteratedLocalSearchParams(history_length=run.history_length, callbacks=collector)
    return pyvrp.IteratedLocalSearch(model.data, penalties, local_search, local_optimum, parameters)


def _local_search(data: pyvrp.ProblemData, random: pyvrp.RandomNumberGenerator) -> pyvrp.search.LocalSearch:
    """A local search with each of PyVRP's default moves that applies to this data."""
    neighbours = pyvrp.search.compute_neighbours(data, pyvrp.search.NeighbourhoodParams(num_neighbours=_NEIGHBOURS))
    local_search = pyvrp.search.LocalSearch(data, random, neighbours)
    for operator in pyvrp.SolveParams().operators:
        if operator.supports(data):
            local_search.add_operator(operator(data))
    return local_search


def _penalty_manager(model: PyvrpModel) -> pyvrp.PenaltyManager:
    """The manager that adapts the penalty for overloading. Our model limits neither time nor distance."""
    parameters = pyvrp.PenaltyParams(
        solutions_between_updates=_SOLUTIONS_BETWEEN_PENALTY_UPDATES, max_penalty=model.max_penalty
    )
    unused_penalty = 1
    return pyvrp.PenaltyManager(([model.first_penalty], unused_penalty, unused_penalty), parameters)
