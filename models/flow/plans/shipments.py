"""Hands each commodity's flows back to the demands that were pooled in it, each with its share of the cost."""

from collections import deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...money import nearest_cent, shares
from ...rating.volumes import Product
from ..network import Network, Path
from ..problem import Shipment
from ..shelf_life import spoilage_cost

NEGLIGIBLE_UNITS = 1e-7
"""A remainder this small is the solver's noise. It is a tenth of the smallest quantity that an order can state."""


class Allocation(NamedTuple):
    """The units of one demand that take one path."""

    demand: int
    path: Path
    units: float


def shipments_of(
    network: Network, path_units: Mapping[Path, float], unit_cost: Mapping[tuple[int, Product], float]
) -> list[Shipment]:
    """Returns the shipments on these paths. Their total cost is rounded once, and then shared out in whole cents."""
    allocations = list(_allocate(network, path_units))
    exact_costs = [_exact_cost(network, allocation, unit_cost) for allocation in allocations]
    rounded_costs = shares(nearest_cent(sum(exact_costs)), exact_costs)
    return [
        Shipment(
            demand=allocation.demand,
            origin=network.graph.location_names[allocation.path.origin],
            services=allocation.path.services,
            quantity=allocation.units,
            minutes=allocation.path.minutes,
            cost=cost,
        )
        for allocation, cost in zip(allocations, rounded_costs, strict=True)
    ]


def _allocate(network: Network, path_units: Mapping[Path, float]) -> Iterator[Allocation]:
    """Yields each path's units, divided among its commodity's demands.

    Each demand is filled before the next gets anything, so that few of them are split or left short.
    """
    unfilled_by_commodity = [deque(commodity.units_by_demand.items()) for commodity in network.commodities]
    for path, units_left in sorted(path_units.items()):
        unfilled = unfilled_by_commodity[path.commodity]
        while unfilled and units_left > NEGLIGIBLE_UNITS:
            demand, units_wanted = unfilled.popleft()
            units = min(units_left, units_wanted)
            if units > 0:
                yield Allocation(demand, path, units)
            if units_wanted - units > NEGLIGIBLE_UNITS:
                unfilled.appendleft((demand, units_wanted - units))
            units_left -= units


def _exact_cost(network: Network, allocation: Allocation, unit_cost: Mapping[tuple[int, Product], float]) -> float:
    """Returns the allocation's freight and spoilage, before any rounding to cents."""
    path = allocation.path
    product = network.product_on(path)
    freight_per_unit = sum(unit_cost.get((service, product), 0.0) for service in path.services)
    return allocation.units * (freight_per_unit + spoilage_cost(product, path.minutes))
