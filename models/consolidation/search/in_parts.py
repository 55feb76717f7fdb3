"""Large neighbourhood search: fixes most whole-number choices, and solves for the rest, again and again.

It finds good plans sooner than a solve of the whole model, but proves nothing. It runs in the solver's process.
"""

import time
from collections.abc import Iterator

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

from ...solving.milp import minimise
from ..formulation.constraints import all_constraints
from ..formulation.model import Model
from ..formulation.objective import total_cost
from ..network import Arc
from ..problem import Problem, Settings
from .attempt import Attempt, attempt_from
from .neighbourhoods import Neighbourhoods
from .whole_model import build_model

_SECONDS_FOR_A_PART = 1.6
"""Many short solves gain more than a few long ones."""
_GAP_OF_A_PART = 2e-4
"""A part's solve stops at this relative gap, because a proof about one part says nothing about the whole."""
_MOST_PARTS_IN_VAIN = 40
"""After this many parts in a row with no gain, the search takes its plan for a local optimum, and stops."""
_LEAST_GAIN = 0.005
"""A gain below half a cent would not show in a plan's cost."""
_LEAST_SECONDS_LEFT = 0.1
"""With less time than this, another part is not started."""
_RELAXATION_SHARE = 1 / 4
_FIRST_PLAN_SHARE = 1 / 20
"""The linear relaxation and the first plan get at most these shares of the time, so most is left for improving."""


def solve_in_parts(
    problem: Problem, settings: Settings, seconds: float, seed: int = 0, start: list[int] | None = None
) -> Iterator[Attempt]:
    """Yields ever cheaper plans, until the time is up or many parts in a row bring no gain.

    `start` holds the choices of an earlier attempt to go on from.
    """
    deadline = time.monotonic() + seconds
    model = build_model(problem, settings)
    if not model.integer_blocks():
        return  # A linear model has no choices to fix, and a solve of the whole is exact.
    milp = _RestrictedMilp(model, settings.solver, deadline)
    if _find_first_plan(milp, seconds, start):
        yield from _improve(milp, Neighbourhoods(model, seed))


class _RestrictedMilp:
    """The model with bounds on its whole-number choices that can change between solves, with no new compilation.

    It leaves out the inequalities that raise the bound, because they would only slow these short solves.
    """

    def __init__(self, model: Model, solver: str, deadline: float) -> None:
        self.model = model
        self.deadline = deadline
        self._solver = solver
        blocks = model.integer_blocks()
        self._choices = cp.hstack([block.variable for block in blocks])
        self._largest = np.concatenate([block.upper_bounds for block in blocks])
        self._lower = cp.Parameter(len(self._largest))
        self._upper = cp.Parameter(len(self._largest))
        self.free_all_choices()
        bounds = [self._choices >= self._lower, self._choices <= self._upper]
        self._problem = cp.Problem(cp.Minimize(total_cost(model)), all_constraints(model) + bounds)

    def solve(self, seconds: float, warm_start: bool = False, **highs_options: bool | int) -> bool:
        """Solves within the present bounds and the deadline, and returns whether the variables hold a solution."""
        seconds = min(seconds, self.deadline - time.monotonic())
        outcome = minimise(
            self._problem, self._solver, seconds, warm_start=warm_start, mip_rel_gap=_GAP_OF_A_PART, **highs_options
        )
        return outcome.has_solution

    def solved_cost(self) -> float:
        return float(np.asarray(self._problem.objective.value))

    def solved_choices(self) -> NDArray[np.float64]:
        return np.round(np.asarray(self._choices.value, np.float64))

    def used_arcs(self) -> set[Arc]:
        """Returns the arcs that have flow in the last solution."""
        return {key.arc for key in self.model.flow.positive_values()}

    def free_all_choices(self) -> None:
        self._lower.value = np.zeros_like(self._largest)
        self._upper.value = self._largest

    def fix_all_choices(self, choices: list[int]) -> None:
        self._lower.value = np.array(choices)
        self._upper.value = np.array(choices)

    def free_only(self, arcs: set[Arc], others_at: NDArray[np.float64] | float) -> None:
        """Frees the vehicles of these arcs, and the facilities and outlets at their tails. It fixes all the others."""
        tails = {arc.tail for arc in arcs}
        free_vehicles = [vehicle.arc in arcs for vehicle in self.model.vehicles]
        free_facilities = [node in tails for node in self.model.is_open]
        free_outlets = [outlet.node in tails for outlet in self.model.uses_outlet]
        is_free = np.array(free_vehicles + free_facilities + free_outlets)
        self._lower.value = np.where(is_free, 0, others_at)
        self._upper.value = np.where(is_free, self._largest, others_at)


def _find_first_plan(milp: _RestrictedMilp, seconds: float, start: list[int] | None) -> bool:
    """Solves for a plan to improve on, and returns whether one was found.

    With no start, it tries only the arcs that the linear relaxation uses, which are few and mostly good. If that gives
    no plan, it takes the first plan that the solver finds in the whole model.
    """
    if start is not None:
        milp.fix_all_choices(start)
    elif milp.solve(seconds * _RELAXATION_SHARE, solve_relaxation=True):
        milp.free_only(milp.used_arcs(), others_at=0)
    if milp.solve(max(_SECONDS_FOR_A_PART, seconds * _FIRST_PLAN_SHARE)):
        return True
    milp.free_all_choices()
    return milp.solve(seconds, mip_max_improving_sols=1)


def _improve(milp: _RestrictedMilp, neighbourhoods: Neighbourhoods) -> Iterator[Attempt]:
    """Yields the plan that the model holds, and then each cheaper plan that solving a random part again gives.

    Each part starts from the latest plan, even one that is no cheaper, so the search can move among equal plans.
    """
    least_cost = milp.solved_cost()
    choices = milp.solved_choices()
    used_arcs = milp.used_arcs()
    yield attempt_from(milp.model)

    parts_in_vain = 0
    while parts_in_vain <= _MOST_PARTS_IN_VAIN and time.monotonic() <= milp.deadline - _LEAST_SECONDS_LEFT:
        parts_in_vain += 1
        milp.free_only(neighbourhoods.draw(used_arcs), others_at=choices)
        if not milp.solve(_SECONDS_FOR_A_PART, warm_start=True):
            continue
        choices = milp.solved_choices()
        used_arcs = milp.used_arcs()
        cost = milp.solved_cost()
        if cost < least_cost - _LEAST_GAIN:
            least_cost = cost
            parts_in_vain = 0
            yield attempt_from(milp.model)
