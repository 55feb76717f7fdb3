"""Finds the services that have a minimum but lie on no path. Holding flows to such a minimum would leave no plan."""

import math
from collections.abc import Iterable

from ..network import Network, Path
from .cheapest import PathCosts, cheapest_paths
from .starting import free_where_priced

COST_OF_THE_SOUGHT_SERVICE = -1.0
REWARD_FOR_ARRIVING = -0.5
"""With every other service free, only a path that takes the sought service costs less than this reward."""


def minimums_on_no_path(
    network: Network, known_paths: Iterable[Path], all_paths_known: bool, stop_at: float
) -> frozenset[int]:
    """Returns the services that have a minimum, and that are proven by `stop_at` to lie on no commodity's path."""
    on_known_paths = {service for path in known_paths for service in path.services}
    doubtful = network.minimum.keys() - on_known_paths
    if all_paths_known:
        return frozenset(doubtful)
    return frozenset(service for service in doubtful if _is_proven_on_no_path(network, service, stop_at))


def _is_proven_on_no_path(network: Network, service: int, stop_at: float) -> bool:
    """Returns whether every group's search for a path through the service ends in time and finds none."""
    if service not in network.rates:  # The network has dropped it, as it leads to no destination.
        return True
    for group in network.groups:
        service_costs = free_where_priced(network.prices_for(group))
        if service_costs[service] < math.inf:
            service_costs[service] = COST_OF_THE_SOUGHT_SERVICE
        costs = PathCosts(
            of_service=service_costs,
            of_source=dict.fromkeys(group.sources, 0.0),
            per_minute=0.0,
            spoilage_weight=0.0,
            rewards=dict.fromkeys(group.commodity_at, REWARD_FOR_ARRIVING),
        )
        paths = cheapest_paths(network, group, costs, stop_at)
        timed_out = paths is None
        if timed_out or paths:
            return False
    return True
