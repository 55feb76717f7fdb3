"""Lists every path of every commodity, where they are few enough."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..commodities import CommodityGroup
from ..network import Network, Path
from ..shelf_life import most_minutes

PARTIAL_PATHS_FOR_EACH_PATH = 30
"""Dead ends could keep the listing busy without end, so it tries only this many for each path that it may return."""


class PartialPath(NamedTuple):
    """A chain of services from a source, which may or may not have reached a destination."""

    origin: int
    state: int
    location: int
    services: tuple[int, ...]
    minutes: int
    visited: int
    """The locations passed so far, as a set of bits."""


def all_paths(network: Network, most_paths: int) -> list[Path] | None:
    """Returns every path, or None if there are more than `most_paths` or if listing them takes too much work."""
    paths = []
    tried = 0
    for group in network.groups:
        for partial in _partial_paths(network, group):
            tried += 1
            if partial.location in group.commodity_at and network.graph.may_unload[partial.state]:
                commodity = group.commodity_at[partial.location]
                paths.append(Path(commodity, partial.origin, partial.services, partial.minutes))
            if len(paths) > most_paths or tried > most_paths * PARTIAL_PATHS_FOR_EACH_PATH:
                return None
    return paths


def _partial_paths(network: Network, group: CommodityGroup) -> Iterator[PartialPath]:
    """Yields, depth first, each chain from the group's sources that might still reach a destination in time."""
    graph = network.graph
    minutes_left = graph.least_minutes_to(group.commodity_at)
    minutes_allowed = most_minutes(group.product)
    prices = network.prices_for(group)
    has_one_destination = len(group.commodity_at) == 1

    stack = [PartialPath(source, graph.origin_state, source, (), 0, 1 << source) for source in group.sources]
    while stack:
        partial = stack.pop()
        yield partial
        if has_one_destination and partial.location in group.commodity_at:
            continue  # No path may come back here, so going further leads nowhere.
        for service, location, state, step_minutes in graph.next_steps(partial.state, partial.location):
            location_bit = 1 << location
            if partial.visited & location_bit or prices[service] == math.inf:
                continue
            minutes = partial.minutes + step_minutes
            if minutes + minutes_left[location] <= minutes_allowed:
                services = (*partial.services, service)
                visited = partial.visited | location_bit
                stack.append(PartialPath(partial.origin, state, location, services, minutes, visited))
