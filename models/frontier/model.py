"""A CVXPY model as the frontier methods see it. Weights and limits are parameters, so solves share a compilation."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

from ..solving.milp import minimise
from .results import Point
from .session import Answer, with_bound
from .steps import is_integer, step_of

MIP_FEASIBILITY_TOLERANCE = 1e-8
"""HiGHS may break a limit by this much. It is kept below the difference at which two points count as distinct."""


class Solution(Mapping[cp.Variable, Any]):
    """A copy of the variables' values, which the next solve would overwrite.

    A plain dict cannot be trusted with variables as keys, because == between two of them makes a constraint.
    """

    def __init__(self, variables: Sequence[cp.Variable]) -> None:
        self._variables = list(variables)
        self._values_by_id = {variable.id: np.array(variable.value) for variable in variables}

    def __getitem__(self, variable: cp.Variable) -> NDArray[np.float64]:
        return self._values_by_id[variable.id]

    def __iter__(self) -> Iterator[cp.Variable]:
        return iter(self._variables)

    def __len__(self) -> int:
        return len(self._variables)


class Model:
    """A CVXPY model with two or more objectives, each a `cp.Minimize`, a `cp.Maximize`, or an expression to minimise.

    `steps` gives, for each objective, the least difference between two of its values, or None. By default it is the
    greatest common divisor of the coefficients, where the objective has only integer variables.
    """

    def __init__(
        self,
        objectives: Sequence[cp.Minimize | cp.Maximize | cp.Expression],
        constraints: Sequence[cp.Constraint],
        steps: Sequence[float | None] | None = None,
    ) -> None:
        expressions = [_expression_of(objective) for objective in objectives]
        _require_linear_objectives(expressions)
        if steps is not None:
            _require_valid_steps(steps, len(expressions))

        self.signs = tuple(-1 if isinstance(objective, cp.Maximize) else 1 for objective in objectives)
        self._minimised: list[cp.Expression] = [
            cp.multiply(sign, cp.sum(expression)) for sign, expression in zip(self.signs, expressions, strict=True)
        ]
        self._constraints = list(constraints)
        self._given_steps = steps
        self._weights = [cp.Parameter() for _ in expressions]
        self._limits = [cp.Parameter() for _ in expressions]
        self._limit_constraints = [
            objective <= limit for objective, limit in zip(self._minimised, self._limits, strict=True)
        ]
        self._problems: dict[tuple[int, ...], cp.Problem] = {}

    @cached_property
    def is_linear(self) -> bool:
        """Whether the model has no integer variables."""
        return not self._problem_with_limits_on(()).is_mixed_integer()

    @property
    def steps(self) -> tuple[float | None, ...]:
        """The step of each objective. They are found anew each time, as the user's own parameters may change them."""
        if self._given_steps is not None:
            return tuple(self._given_steps)
        return tuple(step_of(objective) for objective in self._minimised)

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """Returns the point with the least weighted sum among those that have no objective above its limit."""
        _set_parameters(self._weights, weights)
        _set_parameters(self._limits, limits)
        limited = tuple(objective for objective, limit in enumerate(limits) if math.isfinite(limit))
        problem = self._problem_with_limits_on(limited)

        outcome = minimise(problem, solver, seconds, mip_feasibility_tolerance=MIP_FEASIBILITY_TOLERANCE)
        if outcome.status in ("infeasible", "stopped"):
            return outcome.status

        _round_integers(problem.variables())
        values = tuple(_as_float(objective.value) for objective in self._minimised)
        point = Point(values, Solution(problem.variables()))
        return point if outcome.status == "optimal" else with_bound(point, weights, outcome.bound)

    def limit_prices(self, limits: Sequence[float]) -> list[float]:
        """Returns the dual value of each limit in the last solve of a linear model. A free objective's is zero."""
        return [
            _as_float(constraint.dual_value) if math.isfinite(limit) else 0.0
            for constraint, limit in zip(self._limit_constraints, limits, strict=True)
        ]

    def _problem_with_limits_on(self, limited: tuple[int, ...]) -> cp.Problem:
        """Returns the problem that limits just these objectives, and keeps it so that CVXPY compiles it only once.

        Each choice of limited objectives has a problem of its own, because a free objective needs no constraint.
        """
        if limited not in self._problems:
            total = sum(weight * objective for weight, objective in zip(self._weights, self._minimised, strict=True))
            limits = [self._limit_constraints[objective] for objective in limited]
            self._problems[limited] = cp.Problem(cp.Minimize(total), [*self._constraints, *limits])
        return self._problems[limited]


def _expression_of(objective: cp.Minimize | cp.Maximize | cp.Expression) -> cp.Expression:
    """Returns the expression inside a `cp.Minimize` or `cp.Maximize`. A bare expression is returned as it is."""
    if isinstance(objective, cp.Minimize | cp.Maximize):
        return objective.args[0]
    return objective


def _require_linear_objectives(expressions: Sequence[cp.Expression]) -> None:
    if len(expressions) < 2 or not all(expression.is_affine() and expression.is_scalar() for expression in expressions):
        raise ValueError("a model needs two or more linear, scalar objectives")


def _require_valid_steps(steps: Sequence[float | None], objective_count: int) -> None:
    if len(steps) != objective_count or any(step is not None and step <= 0 for step in steps):
        raise ValueError("steps needs a positive number, or None, for each objective")


def _set_parameters(parameters: Sequence[cp.Parameter], values: Sequence[float]) -> None:
    """Gives each parameter its value. An infinite limit is in no constraint that is solved, so zero stands in."""
    for parameter, value in zip(parameters, values, strict=True):
        parameter.value = value if math.isfinite(value) else 0


def _round_integers(variables: Sequence[cp.Variable]) -> None:
    """Makes integer variables exactly whole, as solvers return such values as 0.99999999 and -0.0 for them."""
    for variable in variables:
        if is_integer(variable):
            variable.save_value(np.round(np.asarray(variable.value)) + 0.0)


def _as_float(scalar: Any) -> float:
    """Returns a solved scalar as a float. CVXPY's types allow for None, which it gives only before a solve."""
    return float(scalar)
