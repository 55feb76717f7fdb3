"""The question that an exact model is asked, the answer that it gives, and the tolerances between them."""

import math
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from ...solving.milp import Outcome
from ..solutions import Solution

# Solvers are exact only to about a millionth. Each margin is wider than the one before, and all are far below a cent.
COST_NOISE = 1e-6
"""A cost that is this close to a limit or to a bound has met it."""
_REDUCED_COST_MARGIN = 1e-5
"""A route or arc is ruled out only if its reduced cost is too high by more than this."""
CUTOFF_MARGIN = 1e-4
"""A solver gives up on whatever costs this much more than the value to beat, and a bound this close is a proof."""


class Goal(NamedTuple):
    """The least weighted sum of the two costs is wanted, with neither cost above its limit."""

    transport_weight: float
    hiring_weight: float
    transport_limit: float = math.inf
    hiring_limit: float = math.inf

    @property
    def weights(self) -> tuple[float, float]:
        return self.transport_weight, self.hiring_weight

    @property
    def limits(self) -> tuple[float, float]:
        return self.transport_limit, self.hiring_limit

    def value(self, solution: Solution | None) -> float:
        """The solution's weighted cost. With no solution it is infinite, so that any solution beats it."""
        if solution is None:
            return math.inf
        return self.transport_weight * solution.transport + self.hiring_weight * solution.hiring

    def allows(self, solution: Solution) -> bool:
        """Whether the solution is within both limits."""
        within_transport = solution.transport <= self.transport_limit + COST_NOISE
        within_hiring = solution.hiring <= self.hiring_limit + COST_NOISE
        return within_transport and within_hiring

    def limit_constraints(self, transport: cp.Expression, hiring: cp.Expression) -> list[cp.Constraint]:
        """A constraint on each of a model's two costs that has a limit."""
        costs_and_limits = zip((transport, hiring), self.limits, strict=True)
        return [cost <= limit for cost, limit in costs_and_limits if limit < math.inf]


class Attempt(NamedTuple):
    """What came of an attempt to beat a known value."""

    found: Solution | None
    bound: float
    """No solution that beats the known value costs less than this. It is infinite if there is no such solution."""


def attempt_without_solution(outcome: Outcome, earlier_bound: float) -> Attempt:
    """The attempt of a solver that found nothing: it proved that there is nothing, or else ran out of time."""
    if outcome.status == "infeasible":
        return Attempt(None, math.inf)
    return Attempt(None, earlier_bound)


def could_improve(reduced_costs: np.ndarray, bound: float, value_to_beat: float) -> np.ndarray:
    """For each route or arc, whether it could be part of a solution as good as the value to beat.

    A solution that uses it costs at least the linear bound plus its reduced cost, so most can be left out of the
    integer model without losing the optimum.
    """
    return reduced_costs <= value_to_beat - bound + _REDUCED_COST_MARGIN
