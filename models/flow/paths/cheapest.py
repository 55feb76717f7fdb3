"""Searches for the paths of one commodity group that cost less than the reward at their destination.

This is an A* search over labels, each of which is a partial path. A service with a minimum may have a negative cost, so
a loop could pay, and the rule that a path passes no location twice matters. Comparing labels by all the locations that
they have passed would be slow. So only *critical* locations count: those that an earlier search wanted to come back to.
"""

import heapq
import math
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..commodities import CommodityGroup
from ..network import Network, Path
from ..shelf_life import most_minutes, spoilage_cost

ANY_COST = 1e15
"""No path costs this much, so with this reward the cheapest path is wanted whatever it costs."""


@dataclass(frozen=True, kw_only=True)
class PathCosts:
    """What one unit of a group pays along a path, and what it earns at the end."""

    of_service: Sequence[float]
    """The cost of taking each service. It is infinite for one that may not be taken."""
    of_source: dict[int, float]
    """The cost of starting at each source."""
    per_minute: float
    spoilage_weight: float
    """The factor by which the product's cost of spoilage counts."""
    rewards: dict[int, float]
    """The reward at each destination. A path is wanted only if it costs less."""


class Label(NamedTuple):
    """A partial path. The heap orders labels by their fields, so the first three also break ties."""

    least_net_cost: float
    """A lower bound on the cost, less the reward, of any path that starts like this."""
    minutes: int
    services: tuple[int, ...]
    cost: float
    origin: int
    state: int
    location: int
    visited: int
    """The locations passed so far, as a set of bits."""


class SettledLabel(NamedTuple):
    """What is kept of a label that has been expanded, to compare later labels with."""

    cost: float
    minutes: int
    critical_visited: int


def cheapest_paths(
    network: Network, group: CommodityGroup, costs: PathCosts, stop_at: float = math.inf
) -> list[Path] | None:
    """Returns paths that cost less than their reward: at least one if any exists. None means that the time ran out.

    A search can miss a path only if it dropped a label for a better one that then could not go back to some location.
    So if it finds nothing after refusing such a step, it runs again with that location critical too.
    """
    least_cost_ahead = _least_net_costs_ahead(network, costs)
    critical = 0
    while True:
        search = LabelSearch(network, group, costs, least_cost_ahead, critical)
        paths = search.run(stop_at)
        if paths is None:
            return None
        if paths or not search.refused_revisits:
            return paths
        critical |= search.refused_revisits


def _least_net_costs_ahead(network: Network, costs: PathCosts) -> list[float]:
    """Returns, for each location, a lower bound on the cost of going on to a destination, less the reward there.

    Dijkstra's algorithm cannot take negative lengths, which only services with a minimum have. Those count as zero,
    and every path is credited with all of their gains, since it can take each service only once.
    """
    lengths = [
        cost + costs.per_minute * minutes for cost, minutes in zip(costs.of_service, network.graph.minutes, strict=True)
    ]
    all_gains = sum(min(0.0, lengths[service]) for service in network.minimum)
    at_destinations = {destination: all_gains - reward for destination, reward in costs.rewards.items()}
    return network.graph.distances_to(at_destinations, [max(0.0, length) for length in lengths])


class LabelSearch:
    """One run of the search, with a fixed set of critical locations."""

    def __init__(
        self, network: Network, group: CommodityGroup, costs: PathCosts, least_cost_ahead: list[float], critical: int
    ) -> None:
        self.graph = network.graph
        self.group = group
        self.costs = costs
        self.least_cost_ahead = least_cost_ahead
        self.critical = critical
        self.minutes_allowed = most_minutes(group.product)
        self.minutes_matter = group.product.shelf_life is not None

        self.heap = sorted(self._label_at_source(source, cost) for source, cost in costs.of_source.items())
        self.settled: dict[int, list[SettledLabel]] = defaultdict(list)
        """The labels expanded so far in each state. Every state but the origin's belongs to one location."""
        self.cost_to_beat = dict(costs.rewards)
        self.best_paths: dict[int, Path] = {}
        self.refused_revisits = 0
        """The locations, not yet critical, to which a promising label could not go back, as a set of bits."""

    def run(self, stop_at: float) -> list[Path] | None:
        """Returns the best wanted path found to each destination that has one, or None if the time runs out.

        A label that is still at its source is never dropped, because all sources share the origin's state.
        """
        while self.heap:
            label = heapq.heappop(self.heap)
            if label.services and self._is_dominated(label.state, label.cost, label.minutes, label.visited):
                continue
            if time.monotonic() > stop_at:
                return None
            self.settled[label.state].append(SettledLabel(label.cost, label.minutes, label.visited & self.critical))
            if label.location in self.cost_to_beat and self.graph.may_unload[label.state]:
                self._keep_if_best(label)
            self._expand(label)
        return list(self.best_paths.values())

    def _label_at_source(self, source: int, cost: float) -> Label:
        return Label(
            least_net_cost=cost + self.least_cost_ahead[source],
            minutes=0,
            services=(),
            cost=cost,
            origin=source,
            state=self.graph.origin_state,
            location=source,
            visited=1 << source,
        )

    def _is_dominated(self, state: int, cost: float, minutes: int, visited: int) -> bool:
        """Returns whether a settled label in the same state can do all that this one can, at no greater cost.

        It must have passed no critical location that this one has not. With a shelf life, it must also be no slower.
        """
        for settled in self.settled[state]:
            if settled.cost > cost:
                continue
            if self.minutes_matter and settled.minutes > minutes:
                continue
            if not settled.critical_visited & ~visited:
                return True
        return False

    def _keep_if_best(self, label: Label) -> None:
        """Keeps a label that has reached a destination as the path there, if it beats the reward and earlier paths."""
        total_cost = label.cost + self.costs.spoilage_weight * spoilage_cost(self.group.product, label.minutes)
        if total_cost < self.cost_to_beat[label.location]:
            commodity = self.group.commodity_at[label.location]
            self.cost_to_beat[label.location] = total_cost
            self.best_paths[label.location] = Path(commodity, label.origin, label.services, label.minutes)

    def _expand(self, label: Label) -> None:
        """Pushes each extension of the label that could still earn its reward in time, and is not dominated.

        An extension that goes back to a location is refused instead, and that location is noted.
        """
        costs = self.costs
        for service, location, state, step_minutes in self.graph.next_steps(label.state, label.location):
            cost = label.cost + costs.of_service[service] + costs.per_minute * step_minutes
            least_net_cost = cost + self.least_cost_ahead[location]
            minutes = label.minutes + step_minutes
            if least_net_cost >= 0 or minutes > self.minutes_allowed:
                continue
            location_bit = 1 << location
            visited = label.visited | location_bit
            if self._is_dominated(state, cost, minutes, visited):
                continue
            if label.visited & location_bit:
                self.refused_revisits |= location_bit & ~self.critical
                continue
            services = (*label.services, service)
            extension = Label(least_net_cost, minutes, services, cost, label.origin, state, location, visited)
            heapq.heappush(self.heap, extension)
