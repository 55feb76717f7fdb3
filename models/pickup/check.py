"""Drives every trip of every plan again. It shares no code with the solver."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator

from .problem import Plan, Problem, Result


def check(problem: Problem, result: Result) -> list[str]:
    """What is wrong with the plans."""
    plans = {f"point {n}": plan for n, plan in enumerate(result.plans, 1)} | {
        f"{c} alone": p for c, p in result.alone.items()
    }
    faults = [f"{name}: {fault}" for name, plan in plans.items() for fault in _faults(problem, plan)]
    if any(trip.vehicle.carrier != carrier for carrier, plan in result.alone.items() for trip in plan.trips):
        faults.append("a carrier alone uses another's vehicle")
    if any(
        a.hiring_cost >= b.hiring_cost or a.transport_cost <= b.transport_cost
        for a, b in itertools.pairwise(result.plans)
    ):
        faults.append("a point is dominated")
    return faults


def _faults(problem: Problem, plan: Plan) -> Iterator[str]:
    places, collected, visits = {load.order_id: load.location for load in problem.loads}, Counter(plan.left), Counter()
    transport = 0.0
    for trip in plan.trips:
        way = [trip.vehicle.depot, *(stop.location for stop in trip.stops), problem.plant]
        km = sum(problem.km.get(leg, math.inf) for leg in itertools.pairwise(way) if leg[0] != leg[1])
        transport += km * float(trip.vehicle.cost_per_km)
        if not math.isclose(km, trip.km, abs_tol=1e-6):
            yield "a trip's distance is wrong"
        if trip.pallets > trip.vehicle.capacity_pallets:
            yield "a vehicle is overloaded"
        for stop in trip.stops:
            collected.update(stop.pallets)
            visits[stop.location] += 1
            if any(places.get(order_id) != stop.location or pallets < 1 for order_id, pallets in stop.pallets.items()):
                yield "a stop collects what is not there"
    if collected != Counter({load.order_id: load.pallets for load in problem.loads}):
        yield "an order is neither collected nor listed as left"
    for vehicle, count in Counter(trip.vehicle for trip in plan.trips).items():
        if count > sum(math.inf if v.available is None else v.available for v in problem.vehicles if v == vehicle):
            yield "more vehicles are hired than there are"
    largest = max((trip.vehicle.capacity_pallets for trip in plan.trips), default=0)
    for location in (location for location, count in visits.items() if count > 1):
        if sum(load.pallets for load in problem.loads if load.location == location) <= largest:
            yield f"{location} is visited twice"
    hiring = sum(float(trip.vehicle.hiring_cost) for trip in plan.trips)
    if not max(abs(transport - float(plan.transport_cost)), abs(hiring - float(plan.hiring_cost))) <= 0.00501:
        yield f"it costs {transport:.2f} and {hiring:.2f}, not {plan.transport_cost} and {plan.hiring_cost}"
