"""The load-flow model of Rodríguez Escoto (2020) in CVXPY. The package's docstring has its formulation."""

from typing import cast

import cvxpy as cp
import numpy as np

from ...solving.milp import minimise
from ..deadline import Deadline
from ..solutions import Solution
from .arc_constraints import routing_rows
from .arcs import OUTSIDE, Arcs
from .capacity_cuts import CapacityCuts
from .goal import CUTOFF_MARGIN, Attempt, Goal, attempt_without_solution


class LoadFlow:
    """The model on only the `kept_arcs`, which are those that the relaxation could not rule out."""

    def __init__(self, arcs: Arcs, kept_arcs: np.ndarray, cuts: CapacityCuts) -> None:
        self._arcs = arcs
        self._kept_arcs = kept_arcs
        self._cuts = cuts
        self._used = cp.Variable(len(kept_arcs), boolean=True)
        self._load = cp.Variable(len(kept_arcs), nonneg=True)

    def improve(
        self, goal: Goal, value_to_beat: float, earlier_bound: float, solver: str, deadline: Deadline
    ) -> Attempt:
        """Tries to beat the value. The attempt's bound is the solver's or the earlier one, whichever is higher."""
        model = self._model(goal)
        outcome = minimise(model, solver, deadline.seconds_left(), objective_bound=value_to_beat + CUTOFF_MARGIN)
        if not outcome.has_solution:
            return attempt_without_solution(outcome, earlier_bound)
        return Attempt(self._solution(), max(earlier_bound, outcome.bound or 0))

    def _model(self, goal: Goal) -> cp.Problem:
        transport = self._arcs.transport[self._kept_arcs] @ self._used
        hiring = self._arcs.hiring[self._kept_arcs] @ self._used
        constraints = [
            *goal.limit_constraints(transport, hiring),
            *self._form_routes_of_the_fleet(),
            self._load_each_visited_stop(),
            *self._carry_loads_only_on_used_arcs(),
            *self._keep_the_capacity_cuts(),
        ]
        return cp.Problem(cp.Minimize(goal.transport_weight * transport + goal.hiring_weight * hiring), constraints)

    def _form_routes_of_the_fleet(self) -> list[cp.Constraint]:
        """The rows that this model shares with the relaxation, as CVXPY's equalities and inequalities."""
        rows = routing_rows(self._arcs)
        matrix = rows.matrix[:, self._kept_arcs]
        is_equality = rows.lower == rows.upper
        has_upper_limit = ~is_equality & np.isfinite(rows.upper)
        return [
            matrix[is_equality] @ self._used == rows.lower[is_equality],
            matrix[~is_equality] @ self._used >= rows.lower[~is_equality],
            matrix[has_upper_limit] @ self._used <= rows.upper[has_upper_limit],
        ]

    def _load_each_visited_stop(self) -> cp.Constraint:
        """The load grows by a stop's pallets when it is visited. That also rules out loops, where it could not grow."""
        entering = self._arcs.entering()[:, self._kept_arcs]
        leaving = self._arcs.leaving()[:, self._kept_arcs]
        visits = entering @ self._used
        return (leaving - entering) @ self._load == cp.multiply(self._arcs.instance.demand, visits)

    def _carry_loads_only_on_used_arcs(self) -> list[cp.Constraint]:
        """A used arc carries at least the pallets of the stop that it leaves, and has room for those of the next stop.

        A vehicle leaves its depot empty, and an unused arc carries nothing.
        """
        arcs = self._arcs
        least_load = arcs.tail_demand[self._kept_arcs]
        most_load = np.where(arcs.tail == OUTSIDE, 0, arcs.capacity - arcs.head_demand)[self._kept_arcs]
        return [self._load >= cp.multiply(least_load, self._used), self._load <= cp.multiply(most_load, self._used)]

    def _keep_the_capacity_cuts(self) -> list[cp.Constraint]:
        """The relaxation's cuts. Every solution meets them anyway, but they give the solver a much better bound."""
        if self._cuts.count == 0:
            return []
        arcs_inside = cast(cp.Expression, self._cuts.coefficients(self._arcs, self._kept_arcs) @ self._used)
        return [arcs_inside <= self._cuts.most_arcs_inside]

    def _solution(self) -> Solution | None:
        """The solver's solution at its real costs, or None if its tolerances let through one that breaks a rule."""
        instance = self._arcs.instance
        used_arcs = self._kept_arcs[np.asarray(self._used.value) > 0.5]
        solution = instance.priced_solution(self._arcs.routes_along(used_arcs))
        if solution is None or solution.pallets < instance.target_pallets:
            return None
        return solution
