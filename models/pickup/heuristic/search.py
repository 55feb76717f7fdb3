"""Makes runs of the heuristic against one deadline, and keeps the best of what they find."""

import itertools
from collections.abc import Sequence

from ..deadline import Deadline
from ..instance import Instance
from ..problem import Settings
from ..solutions import Route, Solution, efficient_solutions
from .local_search import Run, run_local_search
from .recombination import recombine
from .route_splitting import solutions_by_splitting

_RUN_SEED_SPACING = 10_007
"""A search's runs take consecutive seeds. No search makes this many runs, so two searches never share a seed."""


class Search:
    """The state of one stage: its instance, its deadline, and the efficient solutions that it knows so far."""

    def __init__(self, instance: Instance, known: Sequence[Solution], settings: Settings, seconds: float) -> None:
        self.instance = instance
        self.known = list(known)
        self.settings = settings
        self.seconds = seconds
        self.deadline = Deadline(seconds)
        self._route_pool: list[Route] = []
        self._seeds = itertools.count(settings.seed * _RUN_SEED_SPACING)

    def best(self, hiring_weight: float) -> Solution | None:
        """The known solution that is cheapest under this weight on hiring, or None if none is known."""
        return min(self.known, key=lambda solution: solution.weighted_cost(hiring_weight), default=None)

    def add(self, solution: Solution | None) -> None:
        """Keeps the solution, and those made by splitting its routes, as far as they are efficient."""
        if solution is not None and solution.routes:
            with_more_vehicles = solutions_by_splitting(self.instance, solution)
            self.known = efficient_solutions([*self.known, solution, *with_more_vehicles])

    def run(self, run: Run, time_share: float) -> None:
        """Makes one run of the local search, and keeps its best solution and its routes.

        Once the time is up the run is skipped, unless there is no solution yet: a late plan is better than none.
        """
        if self.deadline.has_passed() and self.known:
            return
        iterations = run.iterations_per_stop * self.instance.stop_count
        if self.settings.iterations:
            iterations = min(iterations, self.settings.iterations)
        result = run_local_search(self.instance, run, next(self._seeds), iterations, self._seconds_for(time_share))
        self._route_pool = _interleaved(result.route_pool, self._route_pool)
        self.add(result.best)

    def recombine(self, hiring_weight: float, time_share: float) -> None:
        """Tries to beat the best solution under this weight with a mix of the routes that the runs have passed."""
        best = self.best(hiring_weight)
        if best is None or self.deadline.has_passed():
            return
        seconds = self._seconds_for(time_share)
        self.add(recombine(self.instance, self._route_pool, best, hiring_weight, self.settings.solver, seconds))

    def _seconds_for(self, time_share: float) -> float:
        """This share of the remaining time. A search by count gets it all, so that the clock cannot cut it short."""
        if self.settings.iterations:
            return self.deadline.seconds_left()
        return self.deadline.seconds_left(time_share)


def _interleaved(new_routes: list[Route], old_routes: list[Route]) -> list[Route]:
    """Routes taken from each list in turn. Both have their best routes first, so the merged pool has too."""
    pairs = itertools.zip_longest(new_routes, old_routes)
    return [route for route in itertools.chain.from_iterable(pairs) if route is not None]
