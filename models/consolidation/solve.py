"""Solves the consolidation problem and those that it is compared with, in two processes and one time limit."""

import math
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

from ..money import from_cents
from ..solving.process import SolverError, stream
from .attempt import Attempt, best_of
from .network import Network
from .plans import costed
from .problem import Plan, Problem, Result, Settings
from .variants import each_supplier_alone, mean_of, together

MAX_PERIODS = 160
_KEPT_BACK, _AT_ONCE, _NEAR = 0.04, 1.5, 0.01
_TURNS = (0.3, 1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 1)
"""Each takes this share of the time that is left."""


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The cheapest plan that is found in time, with a bound on all plans."""
    settings, started = settings or Settings(), time.monotonic()
    if len(problem.periods) > MAX_PERIODS:
        return Result(
            status="failed",
            reason=f"the forecasts span more than the limit of {MAX_PERIODS} periods: check their period_start",
        )
    try:
        result = _Solver(settings, started + settings.time_limit_seconds * (1 - _KEPT_BACK)).result(problem)
    except SolverError as error:
        result = Result(status="failed", reason=f"the solver failed: {error}")
    return replace(result, seconds=time.monotonic() - started)


class _Solver:
    def __init__(self, settings: Settings, stop_at: float) -> None:
        self.settings, self.stop_at = settings, stop_at

    def _left(self, share: float) -> float:
        return max(0.2, (self.stop_at - time.monotonic()) * share)

    def _run(self, function: str, problem: Problem, seconds: float, *more: Any) -> list[Any]:
        return list(stream(f"{__package__}.{function}", (problem, self.settings, seconds, *more), seconds))

    def _best(self, problem: Problem, share: float) -> Attempt:
        """A small problem is proven at once. Else one process raises the bound while the other finds plans.

        Past the first seconds the bound hardly rises, so unless a proof is near, both then search from the best plan.
        """
        if self.settings.formulation == "plain":
            return best_of(self._run("search:whole", problem, self._left(share)))
        stop_at = time.monotonic() + self._left(share)
        best = best_of(self._run("search:whole", problem, min(_AT_ONCE, self._left(share / 10))))
        for turn, portion in enumerate(_TURNS):
            if best.proven or (best.plan and time.monotonic() > stop_at - 0.3):
                break
            is_near = best.plan is None or best.bound > (1 - _NEAR) * float(best.plan.cost)
            seconds = max(0.2, (stop_at - time.monotonic()) * (1 if turn and is_near else portion))
            start = best.choices if turn else None
            with ThreadPoolExecutor(1) as threads:
                parts = threads.submit(self._run, "search:in_parts", problem, seconds, 2 * turn, start)
                if is_near or not turn:
                    other = self._run("search:whole", problem, seconds)
                else:
                    other = self._run("search:in_parts", problem, seconds, 2 * turn + 1, start)
                best = best_of([best, *other, *parts.result()])
        return best

    def result(self, asked: Problem) -> Result:
        late = "no plan was found in time: raise consolidation.time_limit_seconds"
        if not (found := self._run("shortage:shortage", asked, self._left(0.5))):
            return Result(status="failed", reason=late)
        (problem, unmet, stranded, bound), net = found[-1], Network(asked, merged=True)
        for_mean = self._best(mean_of(problem), 0.25).plan if len(problem.futures) > 1 else None
        for_mean = for_mean and costed(net, for_mean)
        if for_mean and sum(level.unmet for level in for_mean.levels) > sum(short.pallets for short, _ in unmet) + 1e-4:
            for_mean = None
        best = best_of([self._best(problem, 0.88), Attempt(for_mean)])
        if best.plan is None:
            return Result(status="failed", reason=late)
        plan, best = costed(net, best.plan), best if bound is None else best._replace(bound=bound, proven=False)
        result = Result(
            status="optimal" if best.proven else "feasible",
            plan=plan,
            bound=plan.cost if best.proven else min(plan.cost, from_cents(math.floor(max(best.bound, 0) * 100))),
            unmet=tuple(unmet),
            stranded=tuple(stranded),
            mean_plan_cost=for_mean and for_mean.cost,
        )
        return self._with_baseline(result, problem, plan)

    def _with_baseline(self, result: Result, problem: Problem, plan: Plan) -> Result:
        def lane(problems: list[Problem]) -> list[Attempt]:
            shares = (1 / (len(problems) - number) for number in range(len(problems)))
            return [
                best_of(self._run("search:quickly", own, self._left(share)))
                for own, share in zip(problems, shares, strict=True)
            ]

        alone = each_supplier_alone(problem, plan)
        if len(alone) == 1:
            attempts = [Attempt(plan, float(result.bound or 0), result.status == "optimal")]
        else:
            with ThreadPoolExecutor(2) as threads:
                attempts = [attempt for own in threads.map(lane, (alone[::2], alone[1::2])) for attempt in own]
        plans = [attempt.plan for attempt in attempts if attempt.plan]
        if len(plans) < len(attempts):
            return result
        slack = sum(float(own.cost) - a.bound for own, a in zip(plans, attempts, strict=True) if not a.proven)
        gap = max(0.0, slack) / max(float(sum(own.cost for own in plans)), 0.01)
        return replace(result, baseline=together(problem, plans), baseline_gap=gap)
