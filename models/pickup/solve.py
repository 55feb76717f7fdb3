"""Solves one plant's pickups."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..solving.process import SolverError
from .instance import Instance, distances, usable
from .plans import least_plan, result_of
from .problem import Load, Plan, Problem, Result, Settings, Vehicle
from .schedule import Schedule

MAX_STOPS, _OTHER_CUTS = 1000, 3


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The efficient plans among those that collect as many pallets as the fleet can."""
    settings, started, vehicles = settings or Settings(), time.monotonic(), usable(problem.vehicles)
    places = list({load.location for load in problem.loads})
    vehicles = [v for v in vehicles if (distances(problem, [v.depot], places) < math.inf).any()] or vehicles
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
    fleets: dict[str | int, list[Vehicle]] = {
        n: [v for v in vehicles if v.carrier == n] for n in names if len(names) > 1
    }
    for size in sorted({v.capacity_pallets for v in vehicles})[-_OTHER_CUTS - 1 : -1] if case.has_other_cuts else ():
        fleets[size] = [vehicle for vehicle in vehicles if vehicle.capacity_pallets <= size]
    parts = {name: own for name, fleet in fleets.items() if (own := _instance(problem, loads, fleet))}
    schedule = Schedule(case, parts, settings, started)
    try:
        schedule.run()
    except SolverError as error:
        return nothing("failed", f"the solver failed: {error}")
    progress = schedule.progress
    if not progress.known:
        return nothing("failed", "no plan was found: add the missing distances, or raise pickup.time_limit_seconds")
    others = {name: least_plan(problem, parts[name], found) for name, found in schedule.alone.items() if found.known}
    result, alone = (
        result_of(problem, case, progress, list(others.values())),
        {n: others[n] for n in names if n in others},
    )
    left = {order_id for plan in result.plans for order_id in plan.left}
    reasons = {
        load.order_id: _why_left(load, loads, case, result.plans[0]) for load in loads if load.order_id in left
    } | reasons
    methods = {
        "heuristic": schedule.searched,
        "milp" if settings.method == "auto" else settings.method: progress.exact or schedule.searched,
    }
    return replace(
        result,
        reasons=reasons,
        alone=alone
        if len(names) > 1
        else dict.fromkeys(names, replace(result.recommended, proven=result.status == "optimal")),
        found_by={
            name: [s[:2] for s in found] for name, found in methods.items() if name == "heuristic" or progress.exact
        },
        seconds=time.monotonic() - started,
    )


def _why_left(load: Load, loads: Sequence[Load], case: Instance, plan: Plan) -> str:
    collected = sum(trip.pallets for trip in plan.trips)
    if collected < case.pallets:
        return "no plan was found that collects it: add any missing distances, or raise pickup.time_limit_seconds"
    why = f"the fleet is too small: it collects {collected:,} of {sum(x.pallets for x in loads):,} pallets"
    there = sum(x.pallets for x in loads if x.location == load.location)
    if load.location not in case.oversized and any(kind.capacity < there for kind in case.kinds):
        return f"{why}. {load.location} is visited once, so it needs one vehicle for its {there:,}"
    return why


def _refusal(problem: Problem, load: Load, vehicles: Sequence[Vehicle]) -> str | None:
    remedy = "add it to distances, or give both locations coordinates"
    if not vehicles:
        return "no vehicle is available: add one to vehicles that the scenario does not close"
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
