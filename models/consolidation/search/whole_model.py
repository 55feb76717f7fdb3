"""Solves the whole model at once, which is the only way to a bound or a proof. It runs in the solver's process."""

import time
from collections.abc import Iterator

import cvxpy as cp

from ...solving.milp import minimise
from ..formulation.constraints import all_constraints
from ..formulation.linking import linking_inequalities
from ..formulation.model import Model, plain_model, tight_model
from ..formulation.objective import total_cost
from ..formulation.rounding import rounding_inequalities
from ..network import Network
from ..problem import Problem, Settings
from .attempt import Attempt, attempt_from
from .runner import SHORTEST_SOLVE_SECONDS


def build_model(problem: Problem, settings: Settings) -> Model:
    """Returns the variables of the formulation that the settings ask for."""
    network = Network(problem, settings.exact_rates)
    if settings.formulation == "tight":
        return tight_model(network, settings.single_outlet)
    return plain_model(network, settings.single_outlet)


def solve_whole(problem: Problem, settings: Settings, seconds: float) -> Iterator[Attempt]:
    """Yields one attempt: the solver's best plan with its bound, or an empty one if it found no plan in time."""
    deadline = time.monotonic() + seconds
    model = build_model(problem, settings)
    constraints = all_constraints(model)
    if settings.formulation == "tight":
        constraints += linking_inequalities(model)
        constraints += rounding_inequalities(model)
    milp = cp.Problem(cp.Minimize(total_cost(model)), constraints)

    seconds_left = max(deadline - time.monotonic(), SHORTEST_SOLVE_SECONDS)
    outcome = minimise(milp, settings.solver, seconds_left)
    if outcome.has_solution:
        yield attempt_from(model)._replace(bound=outcome.bound or 0, proven=outcome.status == "optimal")
    else:
        yield Attempt()
