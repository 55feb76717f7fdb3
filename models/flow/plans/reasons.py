"""Explains to the planner what keeps a demand from being met, or a minimum from being reached."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from ...money import figure
from ...rating.volumes import ServiceRates
from ...rating.volumes.limits import size_limits
from ..commodities import CommodityGroup
from ..network import Network, Path, SupplyPoint
from ..paths.starting import fastest_paths

MOST_LIMITS_NAMED = 3
"""A reason names this many limits and counts the rest, so that it stays short enough to read."""
UNIT_TOLERANCE = 1e-6
"""Less room than this, the smallest quantity that an order can state, is no room."""

Limit = int | SupplyPoint
"""What may limit a path: the capacity of the service with this number, or a supply."""
AnyLimit = TypeVar("AnyLimit", bound=Limit)


class ShortfallReasons:
    """Says why a commodity is not sent in full, given all the paths that the model could choose from."""

    def __init__(self, network: Network, paths: Iterable[Path]) -> None:
        self.network = network
        self._most_units: dict[Limit, float] = {**network.capacity, **network.supply}
        self._paths_by_commodity: dict[int, list[Path]] = defaultdict(list)
        for path in paths:
            self._paths_by_commodity[path.commodity].append(path)
        self._no_path_reasons: dict[int, str] = {}

    def full_limits(self, path_units: Mapping[Path, float]) -> set[Limit]:
        """Returns the limits that these flows leave with no room, or with less than a unit if units must be whole."""
        units_used: dict[Limit, float] = defaultdict(float)
        for path, units in path_units.items():
            for limit in self._limits_on(path):
                units_used[limit] += units
        room_needed = 1 - UNIT_TOLERANCE if self.network.whole_units else UNIT_TOLERANCE
        return {limit for limit, most in self._most_units.items() if most - units_used[limit] < room_needed}

    def why_short(self, commodity: int, full_limits: set[Limit]) -> str:
        """Returns why a plan leaves the commodity short: it has no path, or full limits block its paths.

        A path with room may be barred by its weight bands. Failing that, the solver was stopped before it used it.
        """
        paths = self._paths_by_commodity[commodity]
        if not paths:
            if commodity not in self._no_path_reasons:  # It takes a search, and is the same for every plan.
                self._no_path_reasons[commodity] = _why_no_path(self.network, commodity)
            return self._no_path_reasons[commodity]

        full_limits_by_path = [[limit for limit in self._limits_on(path) if limit in full_limits] for path in paths]
        limits = _bottlenecks(full_limits_by_path)
        paths_with_room = [path for path, full in zip(paths, full_limits_by_path, strict=True) if not full]
        causes = [self._describe(limit) for limit in limits] + self._weight_limits_on(paths_with_room)
        if not causes:
            return "no room was found in time: raise flow.time_limit_seconds"
        reason = "; ".join(causes[:MOST_LIMITS_NAMED])
        if len(causes) > MOST_LIMITS_NAMED:
            reason += f", and {len(causes) - MOST_LIMITS_NAMED:,} more limits bind"
        return reason

    def _weight_limits_on(self, paths: list[Path]) -> list[str]:
        """Returns words for a few services whose weight bands between them restrict these paths of one commodity."""
        if not paths:
            return []
        network = self.network
        product = network.product_on(paths[0])
        services = {service for path in paths for service in path.services}
        limited_services = [service for service in services if any(rate.is_limited for rate in network.rates[service])]
        bands = {service: size_limits(network.rates[service], product) for service in limited_services}
        banded_by_path = [[service for service in path.services if bands.get(service)] for path in paths]
        return [
            f"the rates {_service_name(network, service)} apply {bands[service]}"
            for service in _bottlenecks(banded_by_path)
        ]

    def _limits_on(self, path: Path) -> tuple[Limit, ...]:
        """Returns all that could limit the path: the supply at its start, and then each of its services."""
        return self.network.supply_point_of(path), *path.services

    def _describe(self, limit: Limit) -> str:
        """Returns the words for a full limit, with the name of the input column that would raise it."""
        units = figure(self._most_units[limit])
        if isinstance(limit, SupplyPoint):
            return f"{self.network.graph.location_names[limit.location]} supplies only {units} a day (units_per_day)"
        return f"the capacity of {units} {_service_name(self.network, limit)} is used up (capacity_units)"


def _bottlenecks(full_limits_by_path: list[list[AnyLimit]]) -> list[AnyLimit]:
    """Returns a few limits that between them lie on every blocked path, so that a reason names the bottlenecks.

    The choice is greedy: each time, it takes the limit that blocks the most of the paths not yet explained.
    """
    chosen = []
    unexplained = [limits for limits in full_limits_by_path if limits]
    while unexplained:
        paths_blocked = Counter(limit for limits in unexplained for limit in limits)
        bottleneck, _ = paths_blocked.most_common(1)[0]
        chosen.append(bottleneck)
        unexplained = [limits for limits in unexplained if bottleneck not in limits]
    return chosen


def _why_no_path(network: Network, commodity_number: int) -> str:
    """Returns why a commodity has no path at all. It drops one rule after another, and blames the one that helps."""
    commodity = network.commodities[commodity_number]
    product = commodity.product
    sources = next(group.sources for group in network.groups if commodity_number in group.commodity_at.values())
    if not sources:
        return f"no location supplies {product.name}: give the order an origin, or add an open one to supplies"

    imperishable = CommodityGroup(replace(product, shelf_life=None), sources, {commodity.destination: commodity_number})
    imperishable.missed_services = commodity.missed_services
    paths = fastest_paths(network, imperishable, imperishable.without_missed(network.unit_prices[product]))
    if paths and product.shelf_life:
        return (
            f"the fastest path takes {figure(paths[0].minutes / 60)} hours, over the shelf life of "
            f"{figure(product.shelf_life.minutes / 60)} hours (max_transit_hours)"
        )

    if paths := fastest_paths(network, imperishable, network.unit_prices[product]):
        missed = next(service for service in paths[0].services if service in commodity.missed_services)
        return (
            f"it is ready too late for the departure {_service_name(network, missed)}, and no other leaves within a "
            "day (ready_at, cutoff_hours)"
        )

    every_service_priced = [0.0] * len(network.services)
    if paths := fastest_paths(network, imperishable, every_service_priced):
        unpriced = next(number for number in paths[0].services if network.unit_prices[product][number] == math.inf)
        service = network.services[unpriced]
        rates = ServiceRates(service.tariffs, service.km, network.exact_rates)
        return rates.why_no_rate(product, _service_name(network, unpriced))

    origin = commodity.origin or f"a supplier of {product.name}"
    destination = network.graph.location_names[commodity.destination]
    return f"no service with a rate leads from {origin} to {destination} on this day"


def missed_minimum_reason(network: Network, missed_minimums: Mapping[int, float]) -> str:
    """Returns why there is no plan where minimums cannot be reached. It names the service that falls furthest short."""
    service = max(missed_minimums, key=lambda service: missed_minimums[service])
    required = network.minimum[service]
    reachable = required - missed_minimums[service]
    return (
        f"the service {_service_name(network, service)} must carry {figure(required)} units (min_units), but "
        f"the day's flows can put only {figure(reachable)} on it"
    )


def _service_name(network: Network, service_number: int) -> str:
    service = network.services[service_number]
    return f"from {service.origin} to {service.destination} with {service.carrier}"
