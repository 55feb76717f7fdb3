"""Solves one plant's pickups."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from ..isolation import SolverError
from ..money import from_cents, nearest_cent
from .instance import Instance, Solution, distances, usable
from .problem import Load, Plan, Problem, Result, Settings, Trip, Vehicle
from .progress import Progress
from .schedule import Schedule

MAX_STOPS = 1000


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The efficient plans among those that collect as many pallets as the fleet can."""
    settings, started, vehicles = settings or Settings(), time.monotonic(), usable(problem.vehicles)
    reasons = {load.order_id: why for load in problem.loads if (why := _refusal(problem, load, vehicles))}
    loads = [load for load in problem.loads if load.order_id not in reasons]

    def nothing(status: str, why: str) -> Result:
        all_reasons = {load.order_id: why for load in loads} | reasons
        return Result(
            status="failed" if status == "failed" else "infeasible", complete=status != "failed", reasons=all_reasons
        )

    if not loads:
        return nothing("infeasible", "")
    if (case := _instance(problem, loads, vehicles)) is None:
        return nothing(
            "failed",
            f"{problem.plant} needs more than the limit of {MAX_STOPS:,} stops: check the quantities",
        )
    names = dict.fromkeys(vehicle.carrier for vehicle in vehicles)
    own = {
        name: _instance(problem, loads, [v for v in vehicles if v.carrier == name]) for name in names if len(names) > 1
    }
    carriers = {name: instance for name, instance in own.items() if instance}
    schedule = Schedule(case, carriers, settings, started)
    try:
        schedule.run()
    except SolverError as error:
        return nothing("failed", f"the solver failed: {error}")
    progress = schedule.progress
    if not progress.known:
        return nothing("failed", "no plan was found: add the missing distances, or raise pickup.time_limit_seconds")
    alone = {name: _least(problem, carriers[name], found) for name, found in schedule.alone.items() if found.known}
    result = _result(problem, case, progress, list(alone.values()))
    collected = sum(trip.pallets for trip in result.plans[0].trips)
    why = f"the fleet is too small: it collects {collected:,} of {sum(load.pallets for load in loads):,} pallets"
    if collected < case.pallets:
        why = "no plan was found that collects it: add any missing distances, or raise pickup.time_limit_seconds"
    methods = {
        "heuristic": schedule.searched,
        "milp" if settings.method == "auto" else settings.method: progress.exact or schedule.searched,
    }
    return replace(
        result,
        reasons={order_id: why for plan in result.plans for order_id in plan.left} | reasons,
        alone=alone
        if len(names) > 1
        else dict.fromkeys(names, replace(result.recommended, proven=result.status == "optimal")),
        found_by={
            name: [s[:2] for s in found] for name, found in methods.items() if name == "heuristic" or progress.exact
        },
        seconds=time.monotonic() - started,
    )


def _refusal(problem: Problem, load: Load, vehicles: Sequence[Vehicle]) -> str | None:
    remedy = "add it to distances, or give both locations coordinates"
    if not vehicles:
        return "no vehicle is available: add one to vehicles"
    if distances(problem, [load.location], [problem.plant]).min() == math.inf:
        return f"the distance from {load.location} to {problem.plant} is unknown: {remedy}"
    if distances(problem, [vehicle.depot for vehicle in vehicles], [load.location]).min() == math.inf:
        return f"the distance from {vehicles[0].depot}, or any depot, to {load.location} is unknown: {remedy}"
    return None


def _instance(problem: Problem, loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> Instance | None:
    pallets = Counter[str]()
    for load in loads:
        pallets[load.location] += load.pallets
    largest = max(vehicle.capacity_pallets for vehicle in vehicles)
    too_many = sum(-(-count // largest) for count in pallets.values()) > MAX_STOPS
    return None if too_many else Instance(problem, loads, vehicles)


def _plan(problem: Problem, case: Instance, solution: Solution, proven: bool) -> Plan:
    left, trips = Counter({load.order_id: load.pallets for load in problem.loads}), []
    for kind, stops in solution.routes:
        vehicle, km = case.kinds[kind].vehicles[stops[0]], case.route_km((kind, stops))
        trips.append(Trip(vehicle=vehicle, stops=tuple(case.stops[stop] for stop in stops), km=km))
        for stop in trips[-1].stops:
            left.subtract(stop.pallets)
    costs = {"transport_cost": nearest_cent(solution.transport), "hiring_cost": nearest_cent(solution.hiring)}
    return Plan(trips=tuple(trips), left=dict(+left), proven=proven, transport_bound=None, **costs)


def _least(problem: Problem, case: Instance, progress: Progress) -> Plan:
    best = min(progress.known, key=lambda solution: solution.cost(1))
    return _plan(problem, case, best, progress.total_bound >= best.cost(1) - 1e-5)


def _floor(bound: float) -> Decimal:
    return from_cents(math.floor(bound * 100))


def _result(problem: Problem, case: Instance, progress: Progress, others: list[Plan]) -> Result:
    """A carrier's own plan is a plan for the mix too, and may beat what the search found."""
    solutions = progress.exact if progress.finished else progress.known
    bounded, plans = solutions[0].pallets >= case.pallets, []
    for solution in solutions:
        plan = _plan(problem, case, solution, bounded and solution[:2] in progress.proven)
        bound = max((b for limit, b in progress.transport_bounds.items() if limit >= solution.hiring), default=0)
        least = plan.transport_cost if plan.proven else min(plan.transport_cost, _floor(min(bound, solution.transport)))
        plans.append(replace(plan, transport_bound=least if bounded else None))
    if not progress.finished:
        stops = sorted(sorted(stop.pallets.items()) for stop in case.stops)
        for plan in others:
            if not plan.left and sorted(sorted(s.pallets.items()) for t in plan.trips for s in t.stops) == stops:
                plans.append(replace(plan, proven=False))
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
