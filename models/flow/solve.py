"""Solves the frontier of a day's flows."""

import time
from dataclasses import replace

from ..money import figure, nearest_cent
from ..solving.process import SolverError, stream
from .network import Network
from .plans import Flows, Found, plan_of
from .problem import Plan, Problem, Result, Settings
from .reasons import Limits, leg_name


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The efficient plans among those that meet every minimum and serve as many units as can be served."""
    settings, started = settings or Settings(), time.perf_counter()
    net = Network(problem, settings.whole_units)
    reason = f"no plan was found within {figure(settings.time_limit_seconds)} s: raise flow.time_limit_seconds"
    try:
        found = [Found("failed"), *stream(f"{__package__}.sweep:sweep", (net, settings), settings.time_limit_seconds)][
            -1
        ]
    except SolverError as error:
        found, reason = Found("failed"), f"the solver failed: {error}"
    if found.under:
        service, missing = max(found.under.items(), key=lambda item: item[1])
        reason = (
            f"the service {leg_name(net, service)} must carry {figure(net.minimum[service])} units (min_units), but "
            f"the day's flows can put only {figure(net.minimum[service] - missing)} on it"
        )
    elif found.status == "infeasible":  # No demand has a path, and the empty plan says why.
        found = replace(found, points=[(Flows({}, {}, {}), True)], complete=True)
    limits = Limits(net, found.paths)
    plans = _efficient([plan_of(problem, net, flows, proven, limits) for flows, proven in found.points])
    bound = None if found.bound is None or not plans else min(plans[0].cost, nearest_cent(found.bound))
    return Result(
        status=found.status,
        method=found.method,
        plans=plans,
        complete=found.complete,
        bound=plans[0].cost if found.status == "optimal" else bound,
        reason=None if plans else reason,
        unreachable=tuple(sorted({*net.unreachable, *found.on_no_path})),
        seconds=time.perf_counter() - started,
    )


def _efficient(plans: list[Plan]) -> tuple[Plan, ...]:
    """Rounding to cents can make two points tie in cost."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.cost, plan.unit_hours)):
        if not kept or plan.unit_hours < kept[-1].unit_hours:
            kept.append(plan)
    return tuple(kept)
