"""A CVXPY model as the methods see it. It is compiled once, with parameters for the weights and the limits."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..solving.milp import minimise
from .results import Point
from .session import Answer, with_bound

_DECIMALS = 6


class Solution(Mapping[cp.Variable, Any]):
    """Keyed by identity, as == between variables makes a constraint."""

    def __init__(self, variables: Sequence[cp.Variable]) -> None:
        self._values = {variable.id: (variable, np.array(variable.value)) for variable in variables}

    def __getitem__(self, variable: cp.Variable) -> Any:
        return self._values[variable.id][1]

    def __iter__(self) -> Iterator[cp.Variable]:
        return (variable for variable, _ in self._values.values())

    def __len__(self) -> int:
        return len(self._values)


def _is_whole(variable: cp.Variable) -> bool:
    return variable.attributes["integer"] is True or variable.attributes["boolean"] is True


class Model:
    """An objective is a `cp.Minimize`, a `cp.Maximize`, or an expression to minimise.

    `steps` gives, for each objective, the least difference between two of its values, or None. By default it is the
    greatest common divisor of the coefficients, where the objective has only integer variables.
    """

    def __init__(
        self,
        objectives: Sequence[cp.Minimize | cp.Maximize | cp.Expression],
        constraints: Sequence[cp.Constraint],
        steps: Sequence[float | None] | None = None,
    ) -> None:
        self.signs = tuple(-1 if isinstance(objective, cp.Maximize) else 1 for objective in objectives)
        given: list[Any] = [o.args[0] if isinstance(o, cp.Minimize | cp.Maximize) else o for o in objectives]
        if len(given) < 2 or not all(expression.is_affine() and expression.is_scalar() for expression in given):
            raise ValueError("a model needs two or more linear, scalar objectives")
        if steps is not None and (len(steps) != len(given) or any(step is not None and step <= 0 for step in steps)):
            raise ValueError("steps needs a positive number, or None, for each objective")
        self._objectives: list[Any] = [sign * cp.sum(e) for sign, e in zip(self.signs, given, strict=True)]
        self._constraints, self._steps = list(constraints), steps
        self._weights, self._limits = ([cp.Parameter() for _ in given] for _ in range(2))
        self._bounded = [objective <= limit for objective, limit in zip(self._objectives, self._limits, strict=True)]
        self._problems: dict[tuple[int, ...], cp.Problem] = {}

    @cached_property
    def is_linear(self) -> bool:
        """Whether it has no integer variables."""
        return not self._problem(()).is_mixed_integer()

    @property
    def steps(self) -> tuple[float | None, ...]:
        """They are not kept, as the user's own parameters may change them."""
        return tuple(map(_step, self._objectives) if self._steps is None else self._steps)

    def _problem(self, limited: tuple[int, ...]) -> cp.Problem:
        if limited not in self._problems:
            total = sum(weight * objective for weight, objective in zip(self._weights, self._objectives, strict=True))
            limits = [self._bounded[objective] for objective in limited]
            self._problems[limited] = cp.Problem(cp.Minimize(total), [*self._constraints, *limits])
        return self._problems[limited]

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        limited = tuple(objective for objective, limit in enumerate(limits) if math.isfinite(limit))
        for parameter, value in zip((*self._weights, *self._limits), (*weights, *limits), strict=True):
            parameter.value = value if math.isfinite(value) else 0
        problem = self._problem(limited)
        outcome = minimise(problem, solver, seconds, mip_feasibility_tolerance=1e-8)
        if outcome.status in ("infeasible", "stopped"):
            return outcome.status
        for variable in filter(_is_whole, problem.variables()):
            variable.save_value(np.round(np.asarray(variable.value)) + 0.0)
        point = Point(tuple(float(objective.value) for objective in self._objectives), Solution(problem.variables()))
        return point if outcome.status == "optimal" else with_bound(point, weights, outcome.bound)

    def limit_prices(self, limits: Sequence[float]) -> list[float]:
        """The dual value of each limit in the last solve of a linear model."""
        duals: list[Any] = [constraint.dual_value for constraint in self._bounded]
        return [float(dual) if math.isfinite(limit) else 0.0 for dual, limit in zip(duals, limits, strict=True)]


def _step(objective: Any) -> float | None:
    for variable in objective.variables():
        if variable.value is None:  # CVXPY gives a gradient only at a point.
            variable.save_value(np.zeros(variable.shape))
    coefficients = []
    for variable, gradient in objective.grad.items():
        values = sparse.coo_array(gradient if sparse.issparse(gradient) else np.atleast_2d(gradient)).data
        if values.any() and not _is_whole(variable):
            return None
        coefficients += (values * 10**_DECIMALS).tolist()
    if any(abs(value - round(value)) > 1e-13 * abs(value) for value in coefficients):
        return None
    return math.gcd(*map(round, coefficients)) / 10**_DECIMALS or 1.0
