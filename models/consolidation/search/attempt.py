"""What a search sends back from the solver's process."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..formulation.model import Model
from ..plans.assembly import plan_of
from ..problem import Plan


class Attempt(NamedTuple):
    """A plan if one was found, and what is known about the optimum."""

    plan: Plan | None = None
    bound: float = 0
    """No plan costs less than this."""
    proven: bool = False
    """Whether the solver proved that it had an optimal plan."""
    choices: list[int] | None = None
    """The values of the whole-number variables, from which a search in parts can go on."""


def attempt_from(model: Model) -> Attempt:
    """Returns the model's last solution as an attempt that claims no bound."""
    choices = [round(value) for block in model.integer_blocks() for value in np.asarray(block.variable.value)]
    return Attempt(plan_of(model), choices=choices)


def best_of(attempts: Iterable[Attempt]) -> Attempt:
    """Returns the cheapest plan of these attempts at one problem, with the highest bound of any of them.

    If any attempt is proven optimal, so is the cheapest, because it costs no more.
    """
    attempts = list(attempts)
    if not attempts:
        return Attempt()
    cheapest = min(attempts, key=_cost_or_infinity)
    highest_bound = max(attempt.bound for attempt in attempts)
    is_proven = any(attempt.proven for attempt in attempts)
    return cheapest._replace(bound=highest_bound, proven=is_proven)


def _cost_or_infinity(attempt: Attempt) -> Decimal | float:
    return attempt.plan.cost if attempt.plan else math.inf
