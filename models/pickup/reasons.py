"""Says why an order is not collected, and what the user can do about it."""

import math
from collections.abc import Sequence

from .instance import Instance, distance_matrix
from .problem import Load, Plan, Problem, Vehicle
from .stops import MAX_STOPS, needs_too_many_stops

_ADD_DISTANCE = "add it to distances, or give both locations coordinates"
_MOST_PALLETS = 2**31 - 1
"""A count of pallets is a 32-bit integer where it is published."""


def refusals(problem: Problem, vehicles: Sequence[Vehicle]) -> dict[str, str]:
    """The reason, by order_id, for each load that none of these vehicles can fetch. The search leaves those out."""
    reasons = {}
    for load in problem.loads:
        reason = _why_unreachable(problem, load, vehicles) or _why_too_large(load, vehicles)
        if reason:
            reasons[load.order_id] = reason
    return reasons


def _why_unreachable(problem: Problem, load: Load, vehicles: Sequence[Vehicle]) -> str | None:
    """Why no vehicle can drive from its depot to the load and on to the plant, or None if one can."""
    if not vehicles:
        return "no vehicle is available: add one to vehicles that the scenario does not close"
    if distance_matrix(problem, [load.location], [problem.plant]).min() == math.inf:
        return f"the distance from {load.location} to {problem.plant} is unknown: {_ADD_DISTANCE}"
    depots = [vehicle.depot for vehicle in vehicles]
    if distance_matrix(problem, depots, [load.location]).min() == math.inf:
        return f"the distance from {depots[0]}, or any depot, to {load.location} is unknown: {_ADD_DISTANCE}"
    return None


def _why_too_large(load: Load, vehicles: Sequence[Vehicle]) -> str | None:
    """Why the load is beyond the limits even by itself, or None. Refusing it saves the plant's other orders."""
    if needs_too_many_stops([load], vehicles):
        return f"its {load.pallets:,} pallets need more than the limit of {MAX_STOPS:,} stops: check the quantities"
    if load.pallets > _MOST_PALLETS:
        return f"its {load.pallets:,} pallets are over the limit of {_MOST_PALLETS:,}: check the quantities"
    return None


def reasons_for_loads_left(loads: Sequence[Load], instance: Instance, plans: Sequence[Plan]) -> dict[str, str]:
    """The reason, by order_id, for each of these loads that some point of the frontier leaves, whole or in part."""
    left_orders = {order_id for plan in plans for order_id in plan.left}
    collected = sum(trip.pallets for trip in plans[0].trips)  # All points collect the same number.
    return {
        load.order_id: _why_left(load, loads, instance, collected) for load in loads if load.order_id in left_orders
    }


def _why_left(load: Load, loads: Sequence[Load], instance: Instance, collected: int) -> str:
    """Why a load that could be reached is left by plans that collect so many pallets.

    The fleet is blamed only if the plans collect all that it can hold. A user may then see room to spare on a vehicle,
    so the reason also says when the supplier's pallets are too many for some vehicle and may not be split.
    """
    if collected < instance.target_pallets:
        return "no plan was found that collects it: add any missing distances, or raise pickup.time_limit_seconds"
    reason = f"the fleet is too small: it collects {collected:,} of {instance.total_pallets:,} pallets"
    supplier_pallets = sum(other.pallets for other in loads if other.location == load.location)
    exceeds_some_vehicle = any(kind.capacity < supplier_pallets for kind in instance.kinds)
    if exceeds_some_vehicle and load.location not in instance.split_suppliers:
        return f"{reason}. {load.location} is visited once, so it needs one vehicle for its {supplier_pallets:,}"
    return reason
