"""From the solver's solutions to plans, with only the claims that are proven."""

import math
from collections import Counter
from dataclasses import replace
from decimal import Decimal

from ..money import from_cents, nearest_cent
from .instance import Instance, Solution
from .problem import Plan, Problem, Result, Trip
from .progress import Progress


def plan_of(problem: Problem, case: Instance, solution: Solution, proven: bool) -> Plan:
    left, trips = Counter({load.order_id: load.pallets for load in problem.loads}), []
    for kind, stops in solution.routes:
        vehicle, km = case.kinds[kind].vehicles[stops[0]], case.route_km((kind, stops))
        trips.append(Trip(vehicle=vehicle, stops=tuple(case.stops[stop] for stop in stops), km=km))
        for stop in trips[-1].stops:
            left.subtract(stop.pallets)
    costs = {"transport_cost": nearest_cent(solution.transport), "hiring_cost": nearest_cent(solution.hiring)}
    return Plan(trips=tuple(trips), left=dict(+left), proven=proven, transport_bound=None, **costs)


def least_plan(problem: Problem, case: Instance, progress: Progress) -> Plan:
    best = min(progress.known, key=lambda solution: solution.cost(1))
    return plan_of(problem, case, best, progress.total_bound >= best.cost(1) - 1e-5 and not case.has_other_cuts)


def _floor(bound: float) -> Decimal:
    return from_cents(math.floor(bound * 100))


def _splits_only(plan: Plan, oversized: set[str]) -> bool:
    stops = [stop.location for trip in plan.trips for stop in trip.stops if stop.location not in oversized]
    return len(stops) == len(set(stops))


def result_of(problem: Problem, case: Instance, progress: Progress, others: list[Plan]) -> Result:
    """A plan with part of the fleet is a plan for the mix too, and may beat what the search found."""
    solutions = progress.exact if progress.finished else progress.known
    bounded, plans = solutions[0].pallets >= case.pallets and not case.has_other_cuts, []
    for solution in solutions:
        plan = plan_of(problem, case, solution, bounded and solution[:2] in progress.proven)
        bound = max((b for limit, b in progress.transport_bounds.items() if limit >= solution.hiring), default=0)
        least = plan.transport_cost if plan.proven else min(plan.transport_cost, _floor(min(bound, solution.transport)))
        plans.append(replace(plan, transport_bound=least if bounded else None))
    if not (progress.finished and bounded):
        plans += [replace(plan, proven=False) for plan in others if _splits_only(plan, case.oversized)]
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda p: (sum(p.left.values()), p.hiring_cost, p.transport_cost, not p.proven)):
        if not kept or (
            sum(plan.left.values()) == sum(kept[0].left.values()) and plan.transport_cost < kept[-1].transport_cost
        ):
            kept.append(plan)
    total = min(plan.total_cost for plan in kept)
    optimal = bounded and progress.total_bound >= min(solution.cost(1) for solution in solutions) - 1e-5
    bound = total if optimal else min(total, _floor(min(progress.total_bound, float(total)))) if bounded else None
    return Result(
        status="optimal" if optimal else "feasible",
        plans=tuple(kept),
        complete=progress.complete and bounded,
        bound=bound,
    )
