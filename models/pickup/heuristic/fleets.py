"""Proposes mixes of vehicles to search. A fleet fixes the hiring cost, so each is a possible point of the frontier."""

from collections import Counter
from collections.abc import Iterator

import cvxpy as cp
import numpy as np

from ...solving.milp import minimise
from ..instance import Instance
from ..solutions import Solution

Fleet = tuple[int, ...]
"""The number of vehicles of each kind."""

_TIE_BREAKING_COST = 1e-4
"""Each vehicle is charged this too, far below a cent, so that free vehicles are not hired without need."""
_CHEAPEST_FLEET_SECONDS = 5
"""The model has one variable for each kind and is solved at once. This limit is only a safeguard."""


def fleet_of(instance: Instance, solution: Solution) -> Fleet:
    """The vehicles that the solution hires."""
    hired = Counter(route.kind for route in solution.routes)
    return tuple(hired[kind] for kind in range(len(instance.kinds)))


def cheapest_fleet(instance: Instance, solver: str) -> Fleet | None:
    """The fleet of least hiring cost that has room for the target, or None if the solver proves none.

    It is a guess at the frontier's cheap end, not a plan: stops are not split, so they may not fit into that room.
    """
    capacity = np.array([kind.capacity for kind in instance.kinds], float)
    hiring_cost = np.array([kind.hiring_cost for kind in instance.kinds])
    available = np.array([kind.available for kind in instance.kinds], float)
    hired = cp.Variable(len(instance.kinds), integer=True, bounds=[0, available])

    constraints = [capacity @ hired >= instance.target_pallets]
    if instance.collects_everything:
        holds_largest_stop = capacity >= instance.demand.max()
        constraints.append(holds_largest_stop @ hired >= 1)
    model = cp.Problem(cp.Minimize((hiring_cost + _TIE_BREAKING_COST) @ hired), constraints)
    if minimise(model, solver, _CHEAPEST_FLEET_SECONDS).status != "optimal":
        return None
    return tuple(round(count) for count in np.asarray(hired.value).tolist())


def cheaper_fleets(instance: Instance, fleet: Fleet) -> Iterator[Fleet]:
    """The fleets that are one step cheaper than this one, and still have room for the target."""
    for candidate in _one_step_cheaper(instance, fleet):
        capacity = sum(count * kind.capacity for count, kind in zip(candidate, instance.kinds, strict=True))
        if capacity >= instance.target_pallets:
            yield candidate


def _one_step_cheaper(instance: Instance, fleet: Fleet) -> Iterator[Fleet]:
    """The fleet with one vehicle dropped, or with one exchanged for an available vehicle that costs less to hire."""
    hired_kinds = [kind for kind, count in enumerate(fleet) if count > 0]
    for dropped in hired_kinds:
        smaller_fleet = _with_more(fleet, dropped, -1)
        yield smaller_fleet
        for added, kind in enumerate(instance.kinds):
            is_cheaper = kind.hiring_cost < instance.kinds[dropped].hiring_cost
            if is_cheaper and fleet[added] < kind.available:
                yield _with_more(smaller_fleet, added, 1)


def _with_more(fleet: Fleet, kind: int, extra_vehicles: int) -> Fleet:
    """A copy of the fleet with so many more vehicles of one kind, or fewer if the number is negative."""
    counts = list(fleet)
    counts[kind] += extra_vehicles
    return tuple(counts)
