"""The independent checker, which drives every trip of every plan again. It shares no code with the solver."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator

from .problem import Plan, Problem, Result, Trip

_KM_TOLERANCE = 1e-6
"""Distances are read to six decimal places."""
_COST_TOLERANCE = 0.00501
"""A plan's costs are rounded to cents, so they may be out by half a cent and a little floating-point noise."""


def check(problem: Problem, result: Result) -> list[str]:
    """A sentence for each fault in the result's plans. The list is empty if they are sound."""
    faults = []
    for point, plan in enumerate(result.plans, 1):
        faults += [f"point {point}: {fault}" for fault in _plan_faults(problem, plan)]
    for carrier, plan in result.alone.items():
        faults += [f"{carrier} alone: {fault}" for fault in _plan_faults(problem, plan)]
    if any(trip.vehicle.carrier != carrier for carrier, plan in result.alone.items() for trip in plan.trips):
        faults.append("a carrier alone uses another's vehicle")
    if not all(_is_trade_off(plan, next_plan) for plan, next_plan in itertools.pairwise(result.plans)):
        faults.append("a point is dominated")
    return faults


def _is_trade_off(plan: Plan, next_plan: Plan) -> bool:
    """Whether the next point pays more for hiring and less for transport, as each step along a frontier must."""
    return next_plan.hiring_cost > plan.hiring_cost and next_plan.transport_cost < plan.transport_cost


def _plan_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    yield from _trip_faults(problem, plan)
    yield from _lost_pallets(problem, plan)
    yield from _overbooked_vehicles(problem, plan)
    yield from _needless_splits(problem, plan)
    yield from _wrong_costs(problem, plan)


def _driven_km(problem: Problem, trip: Trip) -> float:
    """The trip's length by the problem's distances. It is infinite if the trip drives a leg that has none."""
    path = [trip.vehicle.depot, *(stop.location for stop in trip.stops), problem.plant]
    legs = [(origin, destination) for origin, destination in itertools.pairwise(path) if origin != destination]
    return sum(problem.km.get(leg, math.inf) for leg in legs)


def _trip_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    """Each trip must state its real length, fit its vehicle, and load an order only where that order waits."""
    location_of_order = {load.order_id: load.location for load in problem.loads}
    for trip in plan.trips:
        if not math.isclose(_driven_km(problem, trip), trip.km, abs_tol=_KM_TOLERANCE):
            yield "a trip's distance is wrong"
        if trip.pallets > trip.vehicle.capacity_pallets:
            yield "a vehicle is overloaded"
        for stop in trip.stops:
            is_misplaced = any(location_of_order.get(order_id) != stop.location for order_id in stop.pallets)
            if is_misplaced or any(pallets < 1 for pallets in stop.pallets.values()):
                yield "a stop collects what is not there"


def _lost_pallets(problem: Problem, plan: Plan) -> Iterator[str]:
    """For each order, the pallets that are collected and those that are left must add up to its load."""
    accounted_for = Counter(plan.left)
    for trip in plan.trips:
        for stop in trip.stops:
            accounted_for.update(stop.pallets)
    if accounted_for != Counter({load.order_id: load.pallets for load in problem.loads}):
        yield "an order is neither collected nor listed as left"


def _overbooked_vehicles(problem: Problem, plan: Plan) -> Iterator[str]:
    """No vehicle may be hired more often than the problem offers it. Identical offers add up."""
    for vehicle, hired in Counter(trip.vehicle for trip in plan.trips).items():
        offers = [offer.available for offer in problem.vehicles if offer == vehicle]
        available = sum(math.inf if count is None else count for count in offers)
        if hired > available:
            yield "more vehicles are hired than there are"


def _needless_splits(problem: Problem, plan: Plan) -> Iterator[str]:
    """A supplier may be visited more than once only if its pallets fit none of the plan's vehicles."""
    largest = max((trip.vehicle.capacity_pallets for trip in plan.trips), default=0)
    visits = Counter(stop.location for trip in plan.trips for stop in trip.stops)
    revisited = [location for location, count in visits.items() if count > 1]
    for location in revisited:
        waiting = sum(load.pallets for load in problem.loads if load.location == location)
        if waiting <= largest:
            yield f"{location} is visited twice"


def _wrong_costs(problem: Problem, plan: Plan) -> Iterator[str]:
    """The plan's two costs must be those of its trips, to the nearest cent."""
    transport = sum(_driven_km(problem, trip) * float(trip.vehicle.cost_per_km) for trip in plan.trips)
    hiring = sum(float(trip.vehicle.hiring_cost) for trip in plan.trips)
    transport_agrees = abs(transport - float(plan.transport_cost)) <= _COST_TOLERANCE
    hiring_agrees = abs(hiring - float(plan.hiring_cost)) <= _COST_TOLERANCE
    if not (transport_agrees and hiring_agrees):
        yield f"it costs {transport:.2f} and {hiring:.2f}, not {plan.transport_cost} and {plan.hiring_cost}"
