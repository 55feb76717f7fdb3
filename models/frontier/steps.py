"""Finds the step of a linear objective, which is the least difference between two of its values."""

import math
from collections.abc import Iterator

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

MILLIONTHS = 10**6
"""Coefficients are counted in millionths, as the planner reads numbers to six decimal places."""
FLOAT_NOISE = 1e-13
"""A count of millionths that is off a whole number by this share of itself is off only through binary rounding."""


def is_integer(variable: cp.Variable) -> bool:
    """Returns whether every entry of the variable is a whole number. CVXPY lists the indices if only some are."""
    return variable.attributes["integer"] is True or variable.attributes["boolean"] is True


def step_of(objective: cp.Expression) -> float | None:
    """Returns the greatest common divisor of the objective's coefficients, as its values differ by multiples of that.

    There is no step if a continuous variable counts towards the objective, or if a coefficient is finer than a
    millionth. A constant objective may have any step, and is given 1.
    """
    millionths: list[float] = []
    for variable, coefficients in _coefficients(objective):
        if coefficients.any() and not is_integer(variable):
            return None
        millionths += (coefficients * MILLIONTHS).tolist()
    if any(abs(count - round(count)) > FLOAT_NOISE * abs(count) for count in millionths):
        return None
    divisor = math.gcd(*(round(count) for count in millionths))
    return divisor / MILLIONTHS if divisor else 1.0


def _coefficients(objective: cp.Expression) -> Iterator[tuple[cp.Variable, NDArray[np.float64]]]:
    """Yields each variable of a linear objective with its coefficients, which are the objective's gradient."""
    for variable in objective.variables():
        if variable.value is None:  # CVXPY gives a gradient only at a point, and any point will do.
            variable.save_value(np.zeros(variable.shape))
    for variable, gradient in objective.grad.items():
        matrix = gradient if sparse.issparse(gradient) else np.atleast_2d(gradient)
        yield variable, np.asarray(sparse.coo_array(matrix).data, dtype=np.float64)
