"""Packs a day's orders, and chooses for each order between the dynamic programme and the CVXPY model."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ..money import figure, from_cents
from ..solving.process import SolverError, stream
from . import dynamic
from .options import Catalogue, LineOptions, LinePacking
from .plans import optimal_plan
from .problem import Line, Plan, Problem, Result, Settings
from .rate_card import LaneCard
from .reasons import why_unpackable

MAX_UNITS = 1_000_000
"""A plan is published box by box, so a larger order is refused. It is almost surely freight, or a typing error."""
_BOUND_NOISE_CENTS = 0.01
"""A solver's bound may be this far above a whole cent through floating-point noise alone."""


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """Returns the cheapest boxes for each order, or the reason why it cannot be packed.

    Orders with the same lines and the same rates have the same answer, so they share one plan.
    """
    settings = settings or Settings()
    catalogue = Catalogue(problem.boxes)
    known_plans: dict[tuple[tuple[Line, ...], LaneCard], Plan] = {}
    plans = {}
    for order in problem.orders:
        rate_card = catalogue.rate_card(order.rates)
        plan = known_plans.get((order.lines, rate_card))
        if plan is None:
            started = time.perf_counter()
            plan = _plan_order(order.lines, rate_card, catalogue, settings)
            withheld = _withheld_rates(order.lines, rate_card, catalogue)
            plan = replace(plan, withheld=withheld, seconds=time.perf_counter() - started)
            known_plans[order.lines, rate_card] = plan
        plans[order.order_id] = plan
    return Result(plans=plans)


def _withheld_rates(lines: Sequence[Line], rate_card: LaneCard, catalogue: Catalogue) -> tuple[str, ...]:
    """Returns the distinct reasons of the rates that were withheld from these lines, if they were priced at all."""
    if not rate_card.has_surcharges or _is_too_large(lines):
        return ()
    return tuple(dict.fromkeys(reason for line in lines for reason in catalogue.withheld_rates(line, rate_card)))


def _is_too_large(lines: Sequence[Line]) -> bool:
    return sum(line.units for line in lines) > MAX_UNITS


def _plan_order(lines: Sequence[Line], rate_card: LaneCard, catalogue: Catalogue, settings: Settings) -> Plan:
    """Returns one order's plan. It is refused at once if it is too large, or if some line has no box to go in."""
    if _is_too_large(lines):
        reason = f"a parcel order may hold up to {MAX_UNITS:,} units: split it, or set its handling to route"
        return Plan(status="infeasible", method=settings.method, reason=reason)

    line_options = [catalogue.line_options(line, rate_card) for line in lines]
    if not all(line.options for line in line_options):
        return Plan(
            status="infeasible",
            method=settings.method,
            reason=why_unpackable(lines, line_options, catalogue, rate_card),
        )

    if settings.method == "dynamic" and all(map(dynamic.can_solve, line_options)):
        plan = _plan_line_by_line(lines, line_options, catalogue, rate_card)
        if plan is not None:
            return plan
    return _plan_by_milp(lines, line_options, catalogue, rate_card, settings)


def _plan_line_by_line(
    lines: Sequence[Line], line_options: Sequence[LineOptions], catalogue: Catalogue, rate_card: LaneCard
) -> Plan | None:
    """Returns the plan in which each line has its own cheapest packing, or None if that needs too many of a box.

    Only scarce boxes tie the lines together. So if the boxes suffice, this plan is optimal for the whole order.
    """
    packings = []
    for line in line_options:
        packing = dynamic.cheapest_packing(line)
        if packing is None:
            return Plan(
                status="infeasible", method="dynamic", reason=why_unpackable(lines, line_options, catalogue, rate_card)
            )
        packings.append(packing)
    if _uses_too_many_boxes(line_options, packings, catalogue):
        return None
    return optimal_plan(lines, line_options, packings, catalogue, rate_card, method="dynamic")


def _uses_too_many_boxes(lines: Sequence[LineOptions], packings: Sequence[LinePacking], catalogue: Catalogue) -> bool:
    """Whether the lines' packings together use more of some box type than is available."""
    boxes_used: Counter[str] = Counter()
    for line, packing in zip(lines, packings, strict=True):
        for option, use in zip(line.options, packing, strict=True):
            if option.available is not None:
                boxes_used[option.box] += use.boxes
    return any(count > catalogue.available[box] for box, count in boxes_used.items())


def _plan_by_milp(
    lines: Sequence[Line],
    line_options: Sequence[LineOptions],
    catalogue: Catalogue,
    rate_card: LaneCard,
    settings: Settings,
) -> Plan:
    """Returns the plan that the CVXPY model finds for all the lines together, in a process that can be killed."""
    seconds = settings.time_limit_seconds
    try:
        answers = list(stream(f"{__package__}.milp:solve_order", (line_options, settings.solver, seconds), seconds))
    except SolverError as error:
        return Plan(status="failed", method="milp", reason=f"the solver failed: {error}")
    if not answers:
        return _out_of_time(seconds)

    outcome, packings = answers[0]
    if outcome.status == "stopped":
        return _out_of_time(seconds)
    if outcome.status == "infeasible":
        return Plan(
            status="infeasible", method="milp", reason=why_unpackable(lines, line_options, catalogue, rate_card)
        )
    plan = optimal_plan(lines, line_options, packings, catalogue, rate_card, method="milp")
    return _with_proven_bound(plan, outcome.bound)


def _out_of_time(seconds: float) -> Plan:
    """Returns the plan of an order for which the solver found nothing in time. Such an order may still be packable."""
    reason = f"no packing was found within {figure(seconds)} s: raise packing.time_limit_seconds"
    return Plan(status="failed", method="milp", reason=reason)


def _with_proven_bound(plan: Plan, solver_bound_cents: float | None) -> Plan:
    """Returns the plan with the solver's bound. It stays optimal only if that bound reaches its cost.

    Every packing costs whole cents, so the bound may be rounded up to the next cent.
    """
    bound_cents = max(solver_bound_cents or 0, 0)
    bound = from_cents(math.ceil(bound_cents - _BOUND_NOISE_CENTS))
    bound = min(bound, plan.cost or Decimal(0))
    return replace(plan, bound=bound, status="optimal" if bound == plan.cost else "feasible")
