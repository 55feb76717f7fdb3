"""What comes back from the solver's process."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from .problem import Plan


class Attempt(NamedTuple):
    plan: Plan | None = None
    bound: float = 0
    proven: bool = False
    choices: Any = None
    """The whole-number variables, from which a search in parts can go on."""


def best_of(attempts: Iterable[Attempt]) -> Attempt:
    attempts = list(attempts)
    best = min(attempts, key=lambda attempt: attempt.plan.cost if attempt.plan else math.inf, default=Attempt())
    return best._replace(bound=max((a.bound for a in attempts), default=0), proven=any(a.proven for a in attempts))
