"""The steps from one plant's problem to its result."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from ..solving.process import SolverError
from .instance import Instance, distance_matrix, usable_vehicles
from .plans import cheapest_plan, frontier_result
from .problem import Load, Plan, Problem, Result, Settings, Vehicle
from .reasons import reasons_for_loads_left, refusals
from .scheduling.schedule import Schedule, SubFleet
from .stops import MAX_STOPS, needs_too_many_stops

_SMALLER_SIZES_TRIED = 3
"""For how many vehicle sizes below the largest the suppliers are split anew. Each size takes time from the search."""


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The efficient plans among those that collect as many pallets as the fleet can."""
    started = time.monotonic()
    vehicles = _vehicles_within_reach(problem)
    refused = refusals(problem, vehicles)
    loads = [load for load in problem.loads if load.order_id not in refused]
    if not loads:
        return Result(status="infeasible", complete=True, reasons=refused)
    result = _solve_loads(problem, loads, vehicles, settings or Settings(), started)
    return replace(result, reasons=result.reasons | refused)


def _solve_loads(
    problem: Problem, loads: Sequence[Load], vehicles: Sequence[Vehicle], settings: Settings, started: float
) -> Result:
    """The result for the loads that these vehicles can reach. The time limit counts from `started`."""
    if needs_too_many_stops(loads, vehicles):
        return _failure(
            loads, f"{problem.plant} needs more than the limit of {MAX_STOPS:,} stops: check the quantities"
        )
    instance = Instance(problem, loads, vehicles)
    sub_fleets = _single_carrier_fleets(problem, loads, vehicles)
    if instance.could_be_split_otherwise:
        sub_fleets += _smaller_vehicle_fleets(problem, loads, vehicles)

    schedule = Schedule(instance, sub_fleets, settings, started)
    try:
        schedule.run()
    except SolverError as error:
        return _failure(loads, f"the solver failed: {error}")
    if not schedule.progress.known:
        return _failure(loads, "no plan was found: add the missing distances, or raise pickup.time_limit_seconds")

    sub_fleet_plans = _cheapest_plans(problem, sub_fleets)
    result = frontier_result(problem, instance, schedule.progress, list(sub_fleet_plans.values()))
    return replace(
        result,
        reasons=reasons_for_loads_left(loads, instance, result.plans),
        alone=_plans_by_carrier(vehicles, sub_fleet_plans, result),
        found_by=_points_by_method(schedule),
        seconds=time.monotonic() - started,
    )


def _failure(loads: Sequence[Load], reason: str) -> Result:
    """A failed result, in which every load is left for the same reason."""
    return Result(status="failed", reasons={load.order_id: reason for load in loads})


def _vehicles_within_reach(problem: Problem) -> list[Vehicle]:
    """The usable vehicles whose depot has a known distance to some supplier.

    The others must not decide how a supplier is split. If no depot has a distance, all usable vehicles are returned,
    so that each order's reason names the missing distance rather than a missing vehicle.
    """
    vehicles = usable_vehicles(problem.vehicles)
    suppliers = list({load.location for load in problem.loads})
    within_reach = [
        vehicle for vehicle in vehicles if (distance_matrix(problem, [vehicle.depot], suppliers) < math.inf).any()
    ]
    return within_reach or vehicles


def _carriers(vehicles: Sequence[Vehicle]) -> list[str]:
    return list(dict.fromkeys(vehicle.carrier for vehicle in vehicles))


def _single_carrier_fleets(problem: Problem, loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> list[SubFleet]:
    """A sub-fleet for each carrier, to show what an exclusive contract would cost. A sole carrier needs none."""
    carriers = _carriers(vehicles)
    if len(carriers) == 1:
        return []
    sub_fleets = []
    for carrier in carriers:
        carrier_vehicles = [vehicle for vehicle in vehicles if vehicle.carrier == carrier]
        if not needs_too_many_stops(loads, carrier_vehicles):
            sub_fleets.append(SubFleet(Instance(problem, loads, carrier_vehicles), carrier))
    return sub_fleets


def _smaller_vehicle_fleets(problem: Problem, loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> list[SubFleet]:
    """Sub-fleets that do without the largest vehicles.

    A large supplier is split to fill the largest vehicles of a fleet. Each of these sub-fleets therefore splits it in
    another way, which may be cheaper.
    """
    sizes = sorted({vehicle.capacity_pallets for vehicle in vehicles})
    smaller_sizes = sizes[:-1]
    sub_fleets = []
    for size in smaller_sizes[-_SMALLER_SIZES_TRIED:]:
        small_vehicles = [vehicle for vehicle in vehicles if vehicle.capacity_pallets <= size]
        if not needs_too_many_stops(loads, small_vehicles):
            sub_fleets.append(SubFleet(Instance(problem, loads, small_vehicles)))
    return sub_fleets


def _cheapest_plans(problem: Problem, sub_fleets: Sequence[SubFleet]) -> dict[SubFleet, Plan]:
    """The plan of least total cost for each sub-fleet that has any solution."""
    return {
        sub_fleet: cheapest_plan(problem, sub_fleet.instance, sub_fleet.progress)
        for sub_fleet in sub_fleets
        if sub_fleet.progress.known
    }


def _plans_by_carrier(
    vehicles: Sequence[Vehicle], sub_fleet_plans: dict[SubFleet, Plan], result: Result
) -> dict[str, Plan]:
    """The cheapest plan with each carrier alone. For a sole carrier, that is the recommended plan itself."""
    carriers = _carriers(vehicles)
    if len(carriers) == 1:
        return {carriers[0]: replace(result.recommended, proven=result.status == "optimal")}
    return {sub_fleet.carrier: plan for sub_fleet, plan in sub_fleet_plans.items() if sub_fleet.carrier is not None}


def _points_by_method(schedule: Schedule) -> dict[str, list[tuple[float, ...]]]:
    """The costs of the heuristic's points, and of the exact method's if it found any, so that they can be compared."""
    solutions_by_method = {"heuristic": schedule.heuristic_solutions}
    if schedule.progress.exact_solutions:
        method = schedule.settings.method
        exact_method = "milp" if method == "auto" else method
        solutions_by_method[exact_method] = schedule.progress.exact_solutions
    return {
        method: [solution.objectives for solution in solutions] for method, solutions in solutions_by_method.items()
    }
