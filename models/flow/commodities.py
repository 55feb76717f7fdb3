"""Pools the demands into commodities, to keep the model small, and groups the commodities that one search can serve."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..rating.volumes import Product
from .problem import Problem, Supply


@dataclass
class Commodity:
    """The demands that share a product, an origin and a destination, which the model need not tell apart."""

    product: Product
    origin: str | None
    """None stands for any location that supplies the product."""
    destination: int
    units_by_demand: dict[int, float] = field(default_factory=dict)


@dataclass
class CommodityGroup:
    """The commodities that differ only in their destination. One search from their sources finds paths for them all."""

    product: Product
    sources: list[int]
    """The locations at which the group's paths may start."""
    commodity_at: dict[int, int] = field(default_factory=dict)
    """The number of the commodity that is wanted at each destination."""


def pool_demands(problem: Problem, location_numbers: Mapping[str, int], whole_units: bool) -> list[Commodity]:
    """Returns the problem's commodities. With `whole_units`, a demand's fraction of a unit is left out of them."""
    commodities: dict[tuple[Product, str | None, int], Commodity] = {}
    for number, demand in enumerate(problem.demands):
        destination = location_numbers[demand.destination]
        key = (demand.product, demand.origin, destination)
        if key not in commodities:
            commodities[key] = Commodity(demand.product, demand.origin, destination)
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

    groups: dict[tuple[Product, str | None], CommodityGroup] = {}
    for number, commodity in enumerate(commodities):
        key = (commodity.product, commodity.origin)
        if key not in groups:
            sources = [location_numbers[commodity.origin]] if commodity.origin else suppliers[commodity.product.name]
            groups[key] = CommodityGroup(commodity.product, sources)
        groups[key].commodity_at[commodity.destination] = number
    return list(groups.values())
