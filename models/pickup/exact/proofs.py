"""What the stages ask of the exact model: the frontier, the least total cost, or lower bounds."""

import math
from collections.abc import Sequence

from ... import frontier
from ..deadline import Deadline
from ..instance import Instance
from ..problem import Settings
from ..progress import Progress
from ..solutions import Solution, efficient_solutions
from .exact_model import ExactModel
from .goal import Goal

_FRONTIER_METHODS = {
    "auto": frontier.epsilon_constraint,
    "milp": frontier.epsilon_constraint,
    "augmecon2": frontier.augmecon2,
    "wrmcgp": frontier.wrmcgp,
}
_LEAST_TOTAL = Goal(transport_weight=1, hiring_weight=1)
_LEAST_TRANSPORT = Goal(transport_weight=1, hiring_weight=0)

_FREE_HIRING_SHARE = 0.5
"""The bound with no limit on hiring holds for every point, so it may take this share of the time."""
_EVEN_SHARES_FOR_A_POINT = 2
"""A point's bound may take twice its even share of the time, as later points reuse its arcs and cuts."""


def prove_frontier(instance: Instance, known: Sequence[Solution], settings: Settings, deadline: Deadline) -> Progress:
    """The points that the user's exact method reaches in the time, and which of them it proves efficient.

    A method that finishes has found the least total cost too, so that cost is its own bound. This holds even for the
    sample that WRMCGP gives, because its weights include the even pair.
    """
    model = ExactModel(instance, known, augmented=settings.method == "augmecon2")
    frontier_settings = frontier.Settings(solver=settings.solver, time_limit_seconds=deadline.seconds_left())
    result = _FRONTIER_METHODS[settings.method](model, frontier_settings)
    solutions = [point.solution for point in result.points]
    finished = result.status == "optimal"
    return Progress(
        known=solutions,
        exact_solutions=solutions,
        proven_points={point.values for point in result.points if point.status == "optimal"},
        proof_finished=finished,
        frontier_complete=result.complete,
        total_bound=min(solution.total for solution in solutions) if finished else 0.0,
    )


def prove_least_total(instance: Instance, known: list[Solution], settings: Settings, deadline: Deadline) -> Progress:
    """The known solutions with the exact model's cheapest in total, and the bound that the model proves on that."""
    model = ExactModel(instance, known)
    point = model.minimise(_LEAST_TOTAL.weights, _LEAST_TOTAL.limits, settings.solver, deadline.seconds_left())
    if not isinstance(point, frontier.Point):  # The model is infeasible, or time ran out before it found a plan.
        return Progress(known=known)
    relative_gap = 1 if point.gap is None else point.gap  # With no bound, nothing of the total is proven.
    return Progress(
        known=efficient_solutions([*known, point.solution]),
        total_bound=point.solution.total * (1 - relative_gap),
    )


def bound_total(instance: Instance, known: Sequence[Solution], deadline: Deadline) -> Progress:
    """The relaxation's lower bound on the total cost, which shows how far from best the recommended plan can be."""
    bound = ExactModel(instance, known).lower_bound(_LEAST_TOTAL, deadline.seconds_left())
    return Progress(total_bound=bound.value)


def bound_transport(instance: Instance, known: Sequence[Solution], deadline: Deadline) -> Progress:
    """The relaxation's lower bounds on the transport cost: with hiring unlimited, and limited to each point's.

    The loosest limit comes first, because its bound also holds for the points that the time does not reach.
    """
    model = ExactModel(instance, known)
    free_hiring_bound = model.lower_bound(_LEAST_TRANSPORT, deadline.seconds_left(_FREE_HIRING_SHARE))
    bounds = {math.inf: free_hiring_bound.value}
    for position, solution in enumerate(reversed(known)):
        points_left = len(known) - position
        seconds = deadline.seconds_left(_EVEN_SHARES_FOR_A_POINT / points_left)
        goal = _LEAST_TRANSPORT._replace(hiring_limit=solution.hiring)
        bounds[solution.hiring] = model.lower_bound(goal, seconds).value
    return Progress(transport_bounds=bounds)
