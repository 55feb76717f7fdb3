"""Solves the frontier of a day's flows."""

import time
from dataclasses import replace
from decimal import Decimal

from ..dominance import efficient
from ..money import figure, nearest_cent
from ..solving.process import SolverError, stream
from .network import Network
from .optimiser.outcome import Flows, Outcome, Solution
from .plans.assembly import build_plan
from .plans.reasons import ShortfallReasons, missed_minimum_reason
from .problem import Plan, Problem, Result, Settings

SWEEP = f"{__package__}.optimiser.sweep:sweep"
"""The sweep is named rather than imported, so that only the solver's process loads CVXPY."""


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Returns the efficient plans among those that meet every minimum and serve as many units as can be served."""
    started = time.perf_counter()
    settings = settings or Settings()
    network = Network(problem, settings.whole_units, settings.exact_rates)
    outcome = _run_sweep(network, settings)
    if outcome.status == "infeasible" and not outcome.missed_minimums:
        # No demand has a path. The plan that sends nothing is then the only one, and its shortfalls say why.
        nothing_sent = Flows(path_units={}, load_units={}, missed_minimums={})
        outcome = replace(outcome, solutions=[Solution(nothing_sent, proven=True)], complete=True)

    plans = _efficient_plans(problem, network, outcome)
    return Result(
        status=outcome.status,
        method=outcome.method,
        plans=plans,
        complete=outcome.complete,
        bound=_cost_bound(outcome, plans),
        reason=None if plans else _why_no_plan(network, settings, outcome),
        unreachable=tuple(sorted(outcome.minimums_set_aside)),
        seconds=time.perf_counter() - started,
    )


def _run_sweep(network: Network, settings: Settings) -> Outcome:
    """Returns the last outcome that the sweep sends from its own process, which is killed if it overruns its time."""
    outcome = Outcome("failed")
    try:
        for latest in stream(SWEEP, (network, settings), settings.time_limit_seconds):
            outcome = latest
    except SolverError as error:
        return Outcome("failed", solver_error=str(error), minimums_set_aside=outcome.minimums_set_aside)
    return outcome


def _efficient_plans(problem: Problem, network: Network, outcome: Outcome) -> tuple[Plan, ...]:
    """Returns a plan for each solution, less any that is dominated once rounding to cents makes two costs tie."""
    reasons = ShortfallReasons(network, outcome.paths)
    plans = [build_plan(problem, network, solution, reasons) for solution in outcome.solutions]
    return tuple(efficient(plans, lambda plan: (plan.cost, plan.unit_hours)))


def _cost_bound(outcome: Outcome, plans: tuple[Plan, ...]) -> Decimal | None:
    """Returns a cost that no plan can go below, if one is known. Rounding never lifts it above the cheapest plan's."""
    if outcome.status == "optimal":
        return plans[0].cost
    if outcome.bound is None or not plans:
        return None
    return min(plans[0].cost, nearest_cent(outcome.bound))


def _why_no_plan(network: Network, settings: Settings, outcome: Outcome) -> str:
    if outcome.missed_minimums:
        return missed_minimum_reason(network, outcome.missed_minimums)
    if outcome.solver_error is not None:
        return f"the solver failed: {outcome.solver_error}"
    return f"no plan was found within {figure(settings.time_limit_seconds)} s: raise flow.time_limit_seconds"
