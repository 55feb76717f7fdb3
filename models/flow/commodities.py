"""Pools the demands into commodities, to keep the model small, and groups the commodities that one search can serve."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from ..rating.volumes import Product
from .problem import Problem, Supply


@dataclass
class Commodity:
    """The demands that share a product, both ends and the services they miss. The model need not tell them apart."""

    product: Product
    origin: str | None
    """None stands for any location that supplies the product."""
    destination: int
    missed_services: frozenset[int]
    units_by_demand: dict[int, float] = field(default_factory=dict)


@dataclass
class CommodityGroup:
    """The commodities that differ only in their destination. One search from their sources finds paths for them all."""

    product: Product
    sources: list[int]
    """The locations at which the group's paths may start."""
    commodity_at: dict[int, int] = field(default_factory=dict)
    """The number of the commodity that is wanted at each destination."""
    missed_services: frozenset[int] = frozenset()
    """The services that the group's goods are ready too late for."""

    def without_missed(self, costs: Sequence[float]) -> list[float]:
        """Returns these costs of the services, but infinity on those that are missed, so that no path takes them."""
        open_costs = list(costs)
        for service in self.missed_services:
            open_costs[service] = math.inf
        return open_costs


def pool_demands(
    problem: Problem,
    location_numbers: Mapping[str, int],
    whole_units: bool,
    missed_services: Mapping[datetime | None, frozenset[int]],
) -> list[Commodity]:
    """Returns the problem's commodities. With `whole_units`, a demand's fraction of a unit is left out of them."""
    commodities: dict[tuple[Product, str | None, int, frozenset[int]], Commodity] = {}
    for number, demand in enumerate(problem.demands):
        destination = location_numbers[demand.destination]
        key = (demand.product, demand.origin, destination, missed_services[demand.ready_at])
        if key not in commodities:
            commodities[key] = Commodity(*key)
        units = math.floor(demand.quantity) if whole_units else demand.quantity
        commodities[key].units_by_demand[number] = float(units)
    return list(commodities.values())


def group_commodities(
    commodities: Sequence[Commodity], supplies: Sequence[Supply], location_numbers: Mapping[str, int]
) -> list[CommodityGroup]:
    """Returns a group for each product and origin. With no origin, all of the product's suppliers are its sources."""
    suppliers: dict[str, list[int]] = defaultdict(list)
    for supply in supplies:
        suppliers[supply.product].append(location_numbers[supply.location])

    groups: dict[tuple[Product, str | None, frozenset[int]], CommodityGroup] = {}
    for number, commodity in enumerate(commodities):
        key = (commodity.product, commodity.origin, commodity.missed_services)
        if key not in groups:
            sources = [location_numbers[commodity.origin]] if commodity.origin else suppliers[commodity.product.name]
            groups[key] = CommodityGroup(commodity.product, sources, missed_services=commodity.missed_services)
        groups[key].commodity_at[commodity.destination] = number
    return list(groups.values())
