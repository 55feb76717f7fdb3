"""The exact model as the frontier methods see it: it minimises a weighted sum of the two costs, within limits."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ...frontier import Point
from ...frontier.session import Answer, with_bound
from ..deadline import Deadline
from ..instance import Instance
from ..solutions import Solution, efficient_solutions
from .arcs import Arcs
from .goal import COST_NOISE, CUTOFF_MARGIN, Attempt, Goal, could_improve
from .load_flow import LoadFlow
from .partition import SetPartitioning
from .relaxation import LowerBound, Relaxation
from .route_listing import list_all_routes

_TRANSPORT_STEP = 0.001
"""AUGMECON2 needs a least difference between transport costs. Costs within a tenth of a cent count as equal."""
_LEAST_HIRING_STEP = 0.005
"""Hiring costs are published in cents, so the frontier methods step by at least half a cent."""
_STEP_NOISE = 1e-7
"""A limit that falls short of a whole number of steps by only this much has lost it to floating-point division."""
_RELAXATION_SHARE = 0.5
"""The relaxation may take this share of a solve's time. The rest is for the integer model."""


class ExactModel:
    """Solves by set partitioning where every route can be listed, and otherwise by the load-flow model.

    It remembers the solutions that it knows. Each solve need only try to beat the best of them, which lets it leave
    most routes or arcs out.
    """

    signs = (1, 1)  # The objectives are transport and hiring, and both are minimised.
    is_linear = False

    def __init__(self, instance: Instance, known: Iterable[Solution], augmented: bool = False) -> None:
        self._instance = instance
        self._known = [solution for solution in known if solution.pallets >= instance.target_pallets]
        transport_step = _TRANSPORT_STEP if augmented else None
        self.steps = (transport_step, max(instance.hiring_step, _LEAST_HIRING_STEP))

    @cached_property
    def _relaxation(self) -> Relaxation:
        """One relaxation serves all solves, so that each starts with the arcs and cuts of those before."""
        return Relaxation(Arcs(self._instance))

    @cached_property
    def _set_partitioning(self) -> SetPartitioning | None:
        """The model over all routes, or None if they are too many to list."""
        route_km = list_all_routes(self._instance)
        return SetPartitioning(self._instance, route_km) if route_km else None

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """The best point for these weights and limits on transport and hiring. It has a gap unless it is proven best.

        With no point, the answer says whether there is none or the time ran out.
        """
        goal = self._goal(weights, limits)
        value_to_beat = goal.value(self._best_known(goal))
        if self._set_partitioning:
            attempt = self._set_partitioning.improve(goal, value_to_beat, solver, seconds)
        else:
            attempt = self._improve_by_load_flow(goal, value_to_beat, solver, seconds)
        new_solutions = [attempt.found] if attempt.found else []
        self._known = efficient_solutions(self._known + new_solutions)

        best = self._best_known(goal)
        if best is None:
            return "infeasible" if attempt.bound == np.inf else "stopped"
        point = Point(best.objectives, best)
        if attempt.bound >= goal.value(best) - CUTOFF_MARGIN:
            return point
        return with_bound(point, weights, attempt.bound)

    def lower_bound(self, goal: Goal, seconds: float) -> LowerBound:
        """The relaxation's bound for the goal. The work ends early if the bound reaches the best known solution.

        That solution's arcs are added first, so that the relaxation is feasible from its first round.
        """
        best = self._best_known(goal)
        if best is not None:
            self._relaxation.add_arcs(self._relaxation.arcs.driven_by(best.routes))
        return self._relaxation.lower_bound(goal, enough=goal.value(best) - COST_NOISE, seconds=seconds)

    def _goal(self, weights: Sequence[float], limits: Sequence[float]) -> Goal:
        """The goal for a frontier method's weights and limits.

        Every fleet costs a whole number of hiring steps. Rounding the limit on hiring down to one therefore loses no
        solution, and it tightens the linear bounds.
        """
        transport_weight, hiring_weight = weights
        transport_limit, hiring_limit = limits
        step = self._instance.hiring_step
        whole_steps = np.floor(hiring_limit / step + _STEP_NOISE)
        return Goal(transport_weight, hiring_weight, transport_limit + COST_NOISE, float(whole_steps * step))

    def _best_known(self, goal: Goal) -> Solution | None:
        """The cheapest known solution within the goal's limits, or None if none is within them."""
        allowed = [solution for solution in self._known if goal.allows(solution)]
        return min(allowed, key=goal.value, default=None)

    def _improve_by_load_flow(self, goal: Goal, value_to_beat: float, solver: str, seconds: float) -> Attempt:
        """Tries to beat the value with the load-flow model, on only the arcs that the relaxation cannot rule out.

        If the relaxation's bound already reaches the value, nothing beats it and no integer model is needed.
        """
        deadline = Deadline(seconds)
        bound = self.lower_bound(goal, seconds * _RELAXATION_SHARE)
        if bound.value >= value_to_beat - COST_NOISE:
            return Attempt(None, bound.value)
        kept_arcs = np.flatnonzero(could_improve(bound.reduced_costs, bound.value, value_to_beat))
        model = LoadFlow(self._relaxation.arcs, kept_arcs, self._relaxation.cuts)
        return model.improve(goal, value_to_beat, bound.value, solver, deadline)
