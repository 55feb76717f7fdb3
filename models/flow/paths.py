"""Finds paths: all of them where they are few, else those that would improve a linear model.

A path passes no location twice, and keeps to a hard shelf life.
"""

import heapq
import math
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from .network import Group, Network, Path, most_minutes, spoilage

_STEPS_FOR_A_PATH = 30


def all_paths(net: Network, most: int) -> list[Path] | None:
    """None if there are more than `most`."""
    paths, steps = list[Path](), 0
    for group in net.groups:
        left, limit = net.least_to(dict.fromkeys(group.rows, 0), net.minutes), most_minutes(group.product)
        prices = net.prices[group.product]
        waiting: list[tuple[int, int, int, tuple[int, ...], int, int]]
        waiting = [(source, net.start, source, (), 0, 1 << source) for source in group.sources]
        while waiting:
            origin, state, location, services, minutes, visited = waiting.pop()
            if location in group.rows and net.unloading[state]:
                paths.append(Path(group.rows[location], origin, services, minutes))
            if len(paths) > most or (steps := steps + 1) > most * _STEPS_FOR_A_PATH:
                return None
            if len(group.rows) == 1 and location in group.rows:
                continue
            for service, head, onward, more in net.onward(state, location):
                if not visited >> head & 1 and prices[service] < math.inf and minutes + more + left[head] <= limit:
                    waiting.append((origin, onward, head, (*services, service), minutes + more, visited | 1 << head))
    return paths


@dataclass(frozen=True)
class Costs:
    """What a unit of one group pays along a path."""

    services: Sequence[float]
    sources: dict[int, float]
    minute: float
    spoilage: float
    """The weight of the cost of spoilage."""
    rewards: dict[int, float]
    """By destination. A path is wanted only if it costs less."""


def cheapest_paths(net: Network, group: Group, costs: Costs, stop_at: float = math.inf) -> list[Path] | None:
    """Wanted paths: at least one if any exists. None if the time runs out.

    Labels are compared without regard to where they have been, but for the `critical` locations. If that hid a path,
    some step back to a location was refused, and the search is repeated with that location critical too.
    """
    lengths = [
        max(0.0, cost + costs.minute * minutes) for cost, minutes in zip(costs.services, net.minutes, strict=True)
    ]
    gains = sum(min(0.0, costs.services[s] + costs.minute * net.minutes[s]) for s in net.minimum)
    ahead = net.least_to({place: gains - reward for place, reward in costs.rewards.items()}, lengths)
    critical = 0
    while found := _search(net, group, costs, ahead, critical, stop_at):
        paths, refused = found
        if paths or not refused:
            return paths
        critical |= refused
    return None


def _search(
    net: Network, group: Group, costs: Costs, ahead: list[float], critical: int, stop_at: float
) -> tuple[list[Path], int] | None:
    limit, timed, of_service = most_minutes(group.product), group.product.shelf_life is not None, costs.services
    heap: list[tuple[float, int, tuple[int, ...], float, int, int, int, int]]
    heap = sorted((cost + ahead[s], 0, (), cost, s, net.start, s, 1 << s) for s, cost in costs.sources.items())
    settled: dict[int, list[tuple[float, int, int]]] = defaultdict(list)
    to_beat, best, refused = dict(costs.rewards), dict[int, Path](), 0

    def is_dominated(state: int, cost: float, minutes: int, visited: int) -> bool:
        return any(c <= cost and (m <= minutes or not timed) and not v & ~visited for c, m, v in settled[state])

    while heap:
        _, minutes, services, cost, origin, state, location, visited = heapq.heappop(heap)
        if services and is_dominated(state, cost, minutes, visited):
            continue
        if time.monotonic() > stop_at:
            return None
        settled[state].append((cost, minutes, visited & critical))
        total = cost + costs.spoilage * spoilage(group.product, minutes)
        if location in to_beat and net.unloading[state] and total < to_beat[location]:
            to_beat[location], best[location] = total, Path(group.rows[location], origin, services, minutes)
        for service, head, onward, more in net.onward(state, location):
            dearer, later, bit = cost + of_service[service] + costs.minute * more, minutes + more, 1 << head
            if dearer + ahead[head] >= 0 or later > limit or is_dominated(onward, dearer, later, visited | bit):
                continue
            if visited & bit:
                refused |= bit & ~critical
            else:
                label = (dearer + ahead[head], later, (*services, service), dearer, origin, onward, head, visited | bit)
                heapq.heappush(heap, label)
    return list(best.values()), refused
