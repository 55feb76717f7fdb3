"""Solves the consolidation problem, and those that it is compared with, within one time limit."""

import math
import time
from dataclasses import replace
from decimal import Decimal

from ..money import from_cents
from ..solving.process import SolverError
from .baseline import with_baseline
from .network import Network
from .plans.costing import with_levels_and_costs
from .problem import Plan, Problem, Result, Settings
from .search.attempt import Attempt, best_of
from .search.rounds import best_attempt
from .search.runner import Runner
from .shortage import Shortage, find_shortage

MAX_PERIODS = 160
"""This is three years of weeks. A longer span more likely comes from a mistyped date."""

_SHARE_KEPT_BACK = 0.04
"""This share of the time limit is not handed out, because solvers stop a little late and plans must be read."""

# Each step may use its share of the time that is left when it starts. The baseline gets what remains.
_SHORTAGE_SHARE = 0.5
_MEAN_OUTLOOK_SHARE = 0.25
_PLAN_SHARE = 0.88

_UNMET_TOLERANCE = 1e-4
"""Two totals of unmet pallets that differ by less than this differ only by the solver's noise."""
_OUT_OF_TIME = "no plan was found in time: raise consolidation.time_limit_seconds"


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Returns the cheapest plan that is found in time, with a bound on the cost of all plans."""
    settings = settings or Settings()
    started = time.monotonic()
    if len(problem.periods) > MAX_PERIODS:
        reason = f"the forecasts span more than the limit of {MAX_PERIODS} periods: check their period_start"
        return Result(status="failed", reason=reason)

    runner = Runner(settings, deadline=started + settings.time_limit_seconds * (1 - _SHARE_KEPT_BACK))
    try:
        result = _plan_and_compare(runner, problem)
    except SolverError as error:
        result = Result(status="failed", reason=f"the solver failed: {error}")
    return replace(result, seconds=time.monotonic() - started)


def _plan_and_compare(runner: Runner, problem: Problem) -> Result:
    """Returns a plan for all the demand that can be met, compared with the mean outlook's plan and the baseline."""
    shortages = runner.run(find_shortage, problem, runner.share_of_time_left(_SHORTAGE_SHARE))
    if not shortages:
        return Result(status="failed", reason=_OUT_OF_TIME)
    shortage = shortages[-1]

    network = Network(problem, runner.settings.exact_rates)
    mean_plan = _plan_for_mean_outlook(runner, network, shortage)
    searched = best_attempt(runner, shortage.feasible_problem, _PLAN_SHARE)
    best = best_of([searched, Attempt(mean_plan)])  # A search that is cut short may not beat the mean's plan.
    if best.plan is None:
        return Result(status="failed", reason=_OUT_OF_TIME)
    plan = with_levels_and_costs(network, best.plan)  # Under the full forecasts, its levels show what is unmet.
    if shortage.bound is not None:
        # Another shortage of the same size might leave a cheaper plan, so the search's proof and bound do not hold.
        best = best._replace(bound=shortage.bound, proven=False)

    result = Result(
        status="optimal" if best.proven else "feasible",
        plan=plan,
        bound=_published_bound(best, plan),
        unmet=shortage.unmet,
        stranded=shortage.stranded,
        mean_plan_cost=mean_plan.cost if mean_plan else None,
    )
    return with_baseline(runner, shortage.feasible_problem, plan, result)


def _plan_for_mean_outlook(runner: Runner, network: Network, shortage: Shortage) -> Plan | None:
    """Returns the shipments that would be planned for the mean demand, priced under the real outlooks.

    Its extra cost shows what planning for the outlooks is worth. There is no such plan where demand is certain, or
    where these shipments leave more demand unmet than must be, since their cost would then not be comparable.
    """
    problem = shortage.feasible_problem
    if len(problem.probability_by_outlook) == 1:
        return None
    plan = best_attempt(runner, _with_mean_demand(problem), _MEAN_OUTLOOK_SHARE).plan
    if plan is None:
        return None
    plan = with_levels_and_costs(network, plan)
    unmet_pallets = sum(level.unmet for level in plan.levels)
    unavoidable_pallets = sum(forecast.pallets for forecast, _ in shortage.unmet)
    if unmet_pallets > unavoidable_pallets + _UNMET_TOLERANCE:
        return None
    return plan


def _with_mean_demand(problem: Problem) -> Problem:
    """Returns the problem with one certain demand, in which each outlook's forecasts count by their probability."""
    forecasts = []
    for forecast in problem.forecasts:
        probability = problem.probability_by_outlook.get(forecast.outlook, 1)  # A forecast with no outlook is certain.
        forecasts.append(replace(forecast, outlook=None, pallets=forecast.pallets * probability))
    return replace(problem, forecasts=tuple(forecasts), outlooks={})


def _published_bound(best: Attempt, plan: Plan) -> Decimal:
    """Returns the bound in whole cents. It is rounded down so that it stays true, and never exceeds the plan's cost."""
    if best.proven:
        return plan.cost
    bound_cents = math.floor(max(best.bound, 0) * 100)
    return min(plan.cost, from_cents(bound_cents))
