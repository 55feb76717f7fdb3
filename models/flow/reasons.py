"""Names the limit that keeps a demand from being met."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..money import figure
from .network import Group, Network, Path
from .paths import Costs, cheapest_paths

_NAMED = 3


def leg_name(net: Network, service: int) -> str:
    leg = net.services[service]
    return f"from {leg.origin} to {leg.destination} with {leg.carrier}"


class Limits:
    def __init__(self, net: Network, paths: Iterable[Path]) -> None:
        self.net, self._paths, self._unreached = net, defaultdict(list), dict[int, str]()
        for path in paths:
            self._paths[path.row].append(path)

    def binding(self, row: int, flows: Mapping[Path, float]) -> str:
        """The fewest full limits that lie on all the row's paths, chosen greedily."""
        net, used = self.net, defaultdict(float)
        if not self._paths[row]:
            return self._unreached.get(row) or self._unreached.setdefault(row, self._no_path(row))
        most = net.capacity | net.supply
        for path, units in flows.items():
            for limit in self._limits_on(path):
                used[limit] += units
        room = 1 - 1e-6 if net.whole_units else 1e-6
        blocked = [[k for k in self._limits_on(p) if most.get(k, math.inf) - used[k] < room] for p in self._paths[row]]
        named = []
        while counts := Counter(limit for limits in blocked for limit in limits):
            limit = counts.most_common(1)[0][0]
            blocked = [limits for limits in blocked if limit not in limits]
            if isinstance(limit, tuple):
                named.append(f"{net.names[limit[0]]} supplies only {figure(most[limit])} a day (units_per_day)")
            else:
                named.append(
                    f"the capacity of {figure(most[limit])} {leg_name(net, limit)} is used up (capacity_units)"
                )
        more = f", and so are {len(named) - _NAMED:,} more limits" if named[_NAMED:] else ""
        return "; ".join(named[:_NAMED]) + more or "no room was found in time: raise flow.time_limit_seconds"

    def _limits_on(self, path: Path) -> tuple[int | tuple[int, str], ...]:
        return (path.origin, self.net.rows[path.row].product.name), *path.services

    def _no_path(self, number: int) -> str:
        net, row = self.net, self.net.rows[number]
        sources = next(group.sources for group in net.groups if group.rows.get(row.destination) == number)
        if not sources:
            return f"no location supplies {row.product.name}: give the order an origin, or add an open one to supplies"
        group = Group(replace(row.product, shelf_life=None), sources, {row.destination: number})

        def fastest(services: list[float]) -> list[Path] | None:
            return cheapest_paths(
                net, group, Costs(services, dict.fromkeys(sources, 0.0), 1, 0, {row.destination: 1e15})
            )

        paths = fastest([0 if price < math.inf else price for price in net.prices[row.product]])
        if paths and row.product.shelf_life:
            return (
                f"the fastest path takes {figure(paths[0].minutes / 60)} hours, over the shelf life of "
                f"{figure(row.product.shelf_life.minutes / 60)} hours (max_transit_hours)"
            )
        if fastest([0.0] * len(net.services)):
            return "its rates are by the kg: give weight_kg for the order or its product"
        origin = row.origin or f"a supplier of {row.product.name}"
        return f"no service with a rate leads from {origin} to {net.names[row.destination]} on this day"
