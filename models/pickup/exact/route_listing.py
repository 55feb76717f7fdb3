"""Lists the shortest route through every set of stops that a vehicle holds, by Held and Karp's dynamic programme."""

import math
from collections import Counter
from collections.abc import Iterator

from ..instance import Instance
from ..solutions import Route

MOST_LISTED = 40_000
"""With more routes than this, set partitioning is too large, and the load-flow model is used instead."""

StopSet = tuple[int, ...]
"""A set of stops, in ascending order."""
Path = tuple[float, tuple[int, ...]]
"""The km from a first stop to the plant, and the stops in the order driven. The shorter path sorts first."""
PathsByFirstStop = dict[int, Path]
"""The shortest path through all stops of one set, for each stop of the set that may come first."""


def list_all_routes(instance: Instance) -> dict[Route, float] | None:
    """Each kind's shortest route through each set of stops that it holds, with its km, or None if there are too many.

    A longer order of the same stops is never needed, so a model over these routes is exact.
    """
    if _has_too_many_routes(instance):
        return None
    route_km: dict[Route, float] = {}
    paths_by_set: dict[StopSet, PathsByFirstStop] = {
        (stop,): {stop: (float(instance.km_to_plant[stop]), (stop,))} for stop in range(instance.stop_count)
    }
    while paths_by_set:
        route_km.update(_shortest_routes(instance, paths_by_set))
        paths_by_set = _with_one_more_stop(instance, paths_by_set)
    return route_km


def _has_too_many_routes(instance: Instance) -> bool:
    """Whether there are over MOST_LISTED routes. Sets of stops are counted by their pallets, without being listed."""
    largest = max(kind.capacity for kind in instance.kinds)
    sets_by_load = Counter({0: 1})  # At first there is only the empty set.
    for pallets in instance.demand.tolist():
        with_this_stop = {load + pallets: count for load, count in sets_by_load.items() if load + pallets <= largest}
        sets_by_load.update(with_this_stop)
        route_count = 0
        for kind in instance.kinds:
            route_count += sum(count for load, count in sets_by_load.items() if load <= kind.capacity)
        if route_count > MOST_LISTED:
            return True
    return False


def _shortest_routes(
    instance: Instance, paths_by_set: dict[StopSet, PathsByFirstStop]
) -> Iterator[tuple[Route, float]]:
    """For each set and each kind that holds it, the route that is shortest from that kind's depot, with its km."""
    demand = instance.demand.tolist()
    for stop_set, paths in paths_by_set.items():
        load = sum(demand[stop] for stop in stop_set)
        for kind_number, kind in enumerate(instance.kinds):
            if load > kind.capacity:
                continue
            km, stops = min((kind.km_from_depot[first] + path_km, stops) for first, (path_km, stops) in paths.items())
            if km < math.inf:
                yield Route(kind_number, stops), float(km)


def _with_one_more_stop(
    instance: Instance, paths_by_set: dict[StopSet, PathsByFirstStop]
) -> dict[StopSet, PathsByFirstStop]:
    """The shortest paths through the sets that are one stop larger than these, and that some vehicle still holds.

    A set grows only by a stop with a higher number than its own, so that each larger set is made once.
    """
    demand = instance.demand.tolist()
    km = instance.km.tolist()  # Lists are much faster than arrays for reading one number at a time.
    largest = max(kind.capacity for kind in instance.kinds)
    larger_paths = {}
    for stop_set in paths_by_set:
        free_places = largest - sum(demand[stop] for stop in stop_set)
        for new_stop in range(stop_set[-1] + 1, instance.stop_count):
            if demand[new_stop] <= free_places:
                larger_set = (*stop_set, new_stop)
                larger_paths[larger_set] = _shortest_paths(larger_set, paths_by_set, km)
    return larger_paths


def _shortest_paths(
    stop_set: StopSet, smaller_paths: dict[StopSet, PathsByFirstStop], km: list[list[float]]
) -> PathsByFirstStop:
    """The shortest path through the set from each of its stops.

    Such a path is one leg to some second stop, then the shortest path from there through the rest, which is known.
    """
    paths = {}
    for first in stop_set:
        other_stops = tuple(stop for stop in stop_set if stop != first)
        onward_paths = smaller_paths[other_stops].items()
        path_km, onward = min((km[first][second] + onward_km, stops) for second, (onward_km, stops) in onward_paths)
        paths[first] = (path_km, (first, *onward))
    return paths
