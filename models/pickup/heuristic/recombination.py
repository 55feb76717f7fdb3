"""Combines routes from many good solutions into a better one, by set partitioning."""

import math
from collections.abc import Iterable

from ..exact.goal import Goal
from ..exact.partition import Effort, SetPartitioning
from ..instance import Instance
from ..solutions import Route, Solution

_MOST_CANDIDATE_ROUTES = 12_000
"""The pool has its best routes first, and is cut off here so that the linear model stays quick."""
_EFFORT = Effort(most_routes=2_500, most_nodes=300)
"""No proof is wanted, so the integer model is kept small and stops early."""


def recombine(
    instance: Instance, pool: Iterable[Route], best: Solution, hiring_weight: float, solver: str, seconds: float
) -> Solution | None:
    """The cheapest solution found among the pool's routes and those of `best`, or None if it cannot match `best`."""
    model = SetPartitioning(instance, _candidate_routes(instance, [*best.routes, *pool]))
    goal = Goal(transport_weight=1, hiring_weight=hiring_weight)
    return model.improve(goal, best.weighted_cost(hiring_weight), solver, seconds, _EFFORT).found


def _candidate_routes(instance: Instance, pool: Iterable[Route]) -> dict[Route, float]:
    """The routes to choose among, with their km.

    Each set of stops in the pool is offered to every kind that holds it, not only to the kind that drove it. Where the
    pool visits a set in several orders, each kind gets the order that is shortest from its depot.
    """
    shortest_route: dict[tuple[int, frozenset[int]], Route] = {}
    shortest_km: dict[tuple[int, frozenset[int]], float] = {}
    for stops in dict.fromkeys(route.stops for route in pool):
        pallets = instance.pallets_at(stops)
        fitting_kinds = [number for number, kind in enumerate(instance.kinds) if kind.capacity >= pallets]
        for kind in fitting_kinds:
            route = Route(kind, stops)
            km = instance.route_km(route)
            kind_and_set = (kind, frozenset(stops))
            if km < shortest_km.get(kind_and_set, math.inf):
                shortest_route[kind_and_set] = route
                shortest_km[kind_and_set] = km
        if len(shortest_route) > _MOST_CANDIDATE_ROUTES:
            break
    return {route: shortest_km[kind_and_set] for kind_and_set, route in shortest_route.items()}
