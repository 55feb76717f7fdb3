"""Walks from a solution towards the frontier's dear end, by hiring one more vehicle to take over the end of a route."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..instance import Instance
from ..solutions import TRANSPORT_NOISE, Route, Solution
from .fleets import fleet_of


class _Split(NamedTuple):
    """A route goes to the plant after `stops_kept` stops, and a new vehicle makes the rest. The best sorts first."""

    transport_change: float
    route_position: int
    stops_kept: int
    new_kind: int


def solutions_by_splitting(instance: Instance, solution: Solution) -> Iterator[Solution]:
    """Solutions with ever more vehicles, each made by the split that saves the most transport, while any split saves.

    Each trades hiring cost for transport cost, so one search gives many candidate points at little expense.
    """
    while True:
        split = min(_best_splits(instance, solution), default=None)
        if split is None or split.transport_change >= -TRANSPORT_NOISE:
            return
        larger_solution = instance.priced_solution(_routes_after(split, solution))
        if larger_solution is None:
            return
        yield larger_solution
        solution = larger_solution


def _routes_after(split: _Split, solution: Solution) -> list[Route]:
    """The solution's routes, with the one that is split replaced by its two parts."""
    routes = list(solution.routes)
    route = routes.pop(split.route_position)
    routes.append(Route(route.kind, route.stops[: split.stops_kept]))
    routes.append(Route(split.new_kind, route.stops[split.stops_kept :]))
    return routes


def _best_splits(instance: Instance, solution: Solution) -> Iterator[_Split]:
    """The best place to split each route of several stops, for each kind that still has a vehicle to hire."""
    fleet = fleet_of(instance, solution)
    spare_kinds = [kind for kind, hired in enumerate(fleet) if hired < instance.kinds[kind].available]
    for position, route in enumerate(solution.routes):
        if len(route.stops) > 1:
            for new_kind, changes in _transport_changes(instance, route, spare_kinds):
                yield _Split(float(changes.min()), position, int(changes.argmin()) + 1, new_kind)


def _transport_changes(instance: Instance, route: Route, new_kinds: list[int]) -> Iterator[tuple[int, np.ndarray]]:
    """Each new kind, with the change in transport cost if it takes over after each of the route's stops but the last.

    The old vehicle drives straight to the plant instead of finishing the route. The new one comes from its depot, and
    drives the rest. Where the rest does not fit the new vehicle, or its cost is undefined, the change is 0: no saving.
    """
    last_kept = np.array(route.stops[:-1])
    first_handed_over = np.array(route.stops[1:])
    dropped_leg_km = instance.km[last_kept, first_handed_over]
    leg_km = np.append(dropped_leg_km, instance.km_to_plant[route.stops[-1]])
    handed_over_km = _sums_to_the_end(leg_km)[1:]
    handed_over_pallets = _sums_to_the_end(instance.demand[first_handed_over])
    old_cost_per_km = instance.kinds[route.kind].cost_per_km

    for new_kind in new_kinds:
        kind = instance.kinds[new_kind]
        with np.errstate(invalid="ignore"):  # An unknown distance is infinite, and gives NaN at a cost of 0 per km.
            changes = (instance.km_to_plant[last_kept] - dropped_leg_km - handed_over_km) * old_cost_per_km
            changes += (kind.km_from_depot[first_handed_over] + handed_over_km) * kind.cost_per_km
        changes[(handed_over_pallets > kind.capacity) | np.isnan(changes)] = 0
        yield new_kind, changes


def _sums_to_the_end(values: np.ndarray) -> np.ndarray:
    """For each position, the sum of its value and all later ones."""
    return values[::-1].cumsum()[::-1]
