"""Finds how many pallets the fleet can hold, whatever the distances. This is a multiple knapsack problem.

A loading is a matrix with a row for each vehicle and a column for each stop, true where that vehicle takes that stop.
"""

from typing import NamedTuple, cast

import cvxpy as cp
import numpy as np

from ...solving.milp import minimise
from ..instance import Instance
from ..solutions import Route, Solution

_BOUND_NOISE = 1e-4
"""A solver's bound may fall this far short of a whole number of pallets, and must not be rounded down from there."""


class FleetLoad(NamedTuple):
    most_pallets: int
    """No plan collects more than this."""
    solution: Solution | None
    """The fullest loading that was found, as routes in no good order. It is None if they drive an unknown leg."""


def fullest_load(instance: Instance, solver: str, seconds: float) -> FleetLoad:
    """The most pallets that the fleet can collect when no stop is split, with a solution that usually collects them.

    First fit usually loads every pallet or fills every vehicle, which cannot be beaten. If not, a MILP is solved.
    """
    vehicle_kinds = _largest_vehicles(instance)
    capacities = np.array([instance.kinds[kind].capacity for kind in vehicle_kinds])
    loading = _first_fit_decreasing(instance.demand, capacities)
    most_pallets = int(min(instance.total_pallets, capacities.sum()))
    if _pallets_loaded(loading, instance.demand) < most_pallets:
        loading, bound = _improve_by_milp(loading, instance.demand, capacities, solver, seconds)
        if bound is not None:
            most_pallets = min(most_pallets, bound)

    routes = [
        Route(kind, tuple(np.flatnonzero(takes_stop).tolist()))
        for kind, takes_stop in zip(vehicle_kinds, loading, strict=True)
        if takes_stop.any()
    ]
    return FleetLoad(most_pallets, instance.priced_solution(routes))


def _largest_vehicles(instance: Instance) -> list[int]:
    """The kind of each single vehicle, largest first. No plan needs more vehicles than it has stops."""
    kinds = sorted(range(len(instance.kinds)), key=lambda kind: -instance.kinds[kind].capacity)
    vehicle_kinds = []
    for kind in kinds:
        vehicle_kinds += [kind] * instance.kinds[kind].available
    return vehicle_kinds[: instance.stop_count]


def _pallets_loaded(loading: np.ndarray, demand: np.ndarray) -> int:
    return int((loading @ demand).sum())


def _first_fit_decreasing(demand: np.ndarray, capacities: np.ndarray) -> np.ndarray:
    """The loading that puts each stop, largest first, on the first vehicle that still has room for it."""
    loading = np.zeros((len(capacities), len(demand)), bool)
    free_places = capacities.copy()
    for stop in np.argsort(-demand, kind="stable"):
        has_room = free_places >= demand[stop]
        if has_room.any():
            vehicle = has_room.argmax()
            loading[vehicle, stop] = True
            free_places[vehicle] -= demand[stop]
    return loading


def _improve_by_milp(
    loading: np.ndarray, demand: np.ndarray, capacities: np.ndarray, solver: str, seconds: float
) -> tuple[np.ndarray, int | None]:
    """The fuller of the given loading and the MILP's, and the MILP's bound on the pallets if it reached one."""
    takes_stop = cp.Variable(loading.shape, boolean=True)
    vehicle_loads = takes_stop @ demand
    fits_each_vehicle = vehicle_loads <= capacities
    vehicles_at_stop = cast(cp.Expression, cp.sum(takes_stop, axis=0))
    loads_each_stop_once = vehicles_at_stop <= 1
    model = cp.Problem(cp.Minimize(-cp.sum(vehicle_loads)), [fits_each_vehicle, loads_each_stop_once])
    outcome = minimise(model, solver, seconds)
    if outcome.status == "stopped":
        return loading, None

    milp_loading = np.asarray(takes_stop.value) > 0.5
    if _pallets_loaded(milp_loading, demand) > _pallets_loaded(loading, demand):
        loading = milp_loading
    if outcome.bound is None:
        return loading, None
    return loading, int(-outcome.bound + _BOUND_NOISE)
