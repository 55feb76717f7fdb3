"""The exact method: set partitioning where every route can be listed, else the load-flow model."""

import math
import time
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import cvxpy as cp
import numpy as np

from ..frontier import Point
from ..frontier.session import Answer, with_bound
from ..solving.milp import minimise
from .arcs import Arcs
from .instance import Instance, Solution, efficient
from .model import LoadFlow
from .partition import Attempt, Partition, all_routes
from .relaxation import Relaxation

RESOLUTION = 0.001
"""Costs that are closer than this count as equal."""


def _value(weights: Sequence[float], solution: Solution | None) -> float:
    return weights[0] * solution.transport + weights[1] * solution.hiring if solution else math.inf


class Exact:
    """Transport cost and hiring cost, for the frontier methods. A known plan lets each solve leave much out."""

    signs, is_linear = (1, 1), False

    def __init__(self, case: Instance, known: Iterable[Solution], augmented: bool = False) -> None:
        self.case, self.known = case, [solution for solution in known if solution.pallets >= case.pallets]
        self.steps = (RESOLUTION if augmented else None, max(case.hiring_step, 5 * RESOLUTION))

    @cached_property
    def _relaxation(self) -> Relaxation:
        return Relaxation(Arcs(self.case))

    @cached_property
    def _partition(self) -> Partition | None:
        return Partition(self.case, routes) if (routes := all_routes(self.case)) else None

    def _best(self, weights: Sequence[float], limits: Sequence[float]) -> Solution | None:
        fitting = (s for s in self.known if s.transport <= limits[0] + 1e-6 and s.hiring <= limits[1] + 1e-6)
        return min(fitting, key=lambda solution: _value(weights, solution), default=None)

    def lower_bound(self, weights: Sequence[float], limits: Sequence[float], seconds: float) -> tuple[float, Any]:
        """With the arcs' reduced costs."""
        if best := self._best(weights, limits):
            self._relaxation.add_arcs(self._relaxation.arcs.of(best.routes))
        return self._relaxation.bound(weights, limits, _value(weights, best) - 1e-6, seconds)

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        step = self.case.hiring_step
        limits = [limits[0] + 1e-6, float(np.floor(limits[1] / step + 1e-7) * step)]
        improve = self._partition.improve if self._partition else self._by_load_flow
        found, bound = improve(weights, limits, _value(weights, self._best(weights, limits)), solver, seconds)
        self.known = efficient([*self.known, found])
        if not (best := self._best(weights, limits)):
            return "infeasible" if bound == math.inf else "stopped"
        point = Point(best[:2], best)
        return point if bound >= _value(weights, best) - 1e-4 else with_bound(point, weights, bound)

    def _by_load_flow(
        self, weights: Sequence[float], limits: Sequence[float], value: float, solver: str, seconds: float
    ) -> Attempt:
        stop_at, (bound, reduced) = time.monotonic() + seconds, self.lower_bound(weights, limits, seconds / 2)
        if bound >= value - 1e-6:
            return Attempt(None, bound)
        model = LoadFlow(self._relaxation, np.flatnonzero(reduced <= value - bound + 1e-5), limits)
        problem = cp.Problem(cp.Minimize(weights[0] * model.transport + weights[1] * model.hiring), model.constraints)
        outcome = minimise(problem, solver, stop_at - time.monotonic(), objective_bound=value + 1e-4)
        if outcome.status in ("infeasible", "stopped"):
            return Attempt(None, math.inf if outcome.status == "infeasible" else bound)
        return Attempt(model.solution(), max(bound, outcome.bound or 0))
