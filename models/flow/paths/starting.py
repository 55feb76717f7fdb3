"""The fastest and the cheapest paths, with which column generation starts."""

import math
from collections.abc import Sequence

from ...rating.volumes.limits import size_limits
from ..commodities import CommodityGroup
from ..network import Network, Path
from .cheapest import ANY_COST, PathCosts, cheapest_paths

LEAST_UNITS = 1e-6
"""A fixed price is never spread over less than this, the smallest quantity that an order can state."""


def starting_paths(network: Network) -> list[Path]:
    """Returns each commodity's fastest path and its cheapest, which are near the two ends of the frontier.

    The network's unit prices assume that vehicles are full. So where there are fixed prices, a commodity also gets the
    path that is cheapest if it shares no vehicle.
    """
    paths = []
    for group in network.groups:
        prices = network.prices_for(group)
        paths += fastest_paths(network, group, prices)
        paths += _lowest_price_paths(network, group, prices)
        if network.fixed_price_services:
            paths += _lowest_price_paths(network, group, _unshared_prices(network, group))
    return paths


def fastest_paths(network: Network, group: CommodityGroup, prices: Sequence[float]) -> list[Path]:
    """Returns the fastest path to each destination that has one, over the services whose price is finite."""
    costs = PathCosts(
        of_service=free_where_priced(prices),
        of_source=dict.fromkeys(group.sources, 0.0),
        per_minute=1.0,
        spoilage_weight=0.0,
        rewards=dict.fromkeys(group.commodity_at, ANY_COST),
    )
    return cheapest_paths(network, group, costs) or []


def free_where_priced(prices: Sequence[float]) -> list[float]:
    """Returns a cost of zero for each service that has a price. The others stay infinite, so no path takes them."""
    return [0.0 if price < math.inf else math.inf for price in prices]


def _lowest_price_paths(network: Network, group: CommodityGroup, prices: Sequence[float]) -> list[Path]:
    """Returns the path to each destination on which a unit's prices and spoilage add up to the least."""
    costs = PathCosts(
        of_service=prices,
        of_source=dict.fromkeys(group.sources, 0.0),
        per_minute=0.0,
        spoilage_weight=1.0,
        rewards=dict.fromkeys(group.commodity_at, ANY_COST),
    )
    return cheapest_paths(network, group, costs) or []


def _unshared_prices(network: Network, group: CommodityGroup) -> list[float]:
    """Returns each service's unit price if the group's largest commodity had to bear a whole fixed price by itself.

    A service that also has a plain linear rate keeps its price, as a small volume could travel under that. One whose
    weight bands could refuse the commodity has no price, so that some path is sure to have room.
    """
    largest_demand = max(network.demand[commodity] for commodity in group.commodity_at.values())
    units = max(LEAST_UNITS, largest_demand)
    prices = network.prices_for(group)
    for service in network.fixed_price_services:
        rates = [rate for rate in network.rates[service] if rate.takes(group.product)]
        if any(rate.is_limited for rate in rates) and size_limits(rates, group.product):
            prices[service] = math.inf
        elif rates:
            least_payment = min(rate.fixed_price + rate.fees_of(group.product) for rate in rates)
            prices[service] = max(prices[service], least_payment / units)
    return prices
