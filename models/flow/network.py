"""The day's network as flows see it: the graph and the commodities, with their limits and prices."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from ..rating.limits import limited_tariffs, mixes_dense_and_bulky
from ..rating.tariffs import Tariff
from ..rating.volumes import FIXED, Product, can_carry, chargeable_kg, fixed_price, real_kg, unit_price
from .commodities import CommodityGroup, group_commodities, pool_demands
from .departures import missed_services
from .graph import Graph
from .problem import Problem

LEAST_DIVISOR = 1e-9
"""A volume of zero is raised to this before anything is divided by it. No real volume is so small."""


class Path(NamedTuple):
    """A chain of services that takes one commodity from a source to its destination."""

    commodity: int
    origin: int
    services: tuple[int, ...]
    minutes: int


class SupplyPoint(NamedTuple):
    """A location as the supplier of one product, which is what a supply limit applies to."""

    location: int
    product: str


class Network:
    """All that the optimiser needs to know of a problem, in numbers and floats."""

    def __init__(self, problem: Problem, whole_units: bool) -> None:
        self.services = problem.services
        self.whole_units = whole_units
        self.graph = Graph(problem)

        missed = missed_services(problem, self.graph.services)
        self.commodities = pool_demands(problem, self.graph.location_numbers, whole_units, missed)
        self.groups = group_commodities(self.commodities, problem.supplies, self.graph.location_numbers)
        self.demand = [sum(commodity.units_by_demand.values()) for commodity in self.commodities]
        """The units that are wanted of each commodity."""

        self.supply = self._supply_limits(problem)
        self.minimum = self._minimums()
        self._drop_unusable_services()
        self.capacity = self._capacities()

        self._units_by_product = self._demand_by_product()
        self.tariffs = {service: list(dict.fromkeys(self.services[service].tariffs)) for service in self.graph.services}
        self.limited_tariffs = {
            service: limited_tariffs(tariffs, self._units_by_product) for service, tariffs in self.tariffs.items()
        }
        self.fixed_price_services = {
            service
            for service, tariffs in self.tariffs.items()
            if any(self.is_booked_whole(service, tariff) for tariff in tariffs)
        }
        """The services with a price that does not simply grow with each unit. A minimum charge or a band is one."""
        self._total_units = sum(self.demand)
        self._total_pallets = sum(
            units / float(commodity.product.units_per_pallet)
            for units, commodity in zip(self.demand, self.commodities, strict=True)
        )
        weighed_products = [product for product in self._units_by_product if product.weight_kg is not None]
        self._tariffs_for_mixed_goods = {
            tariff
            for tariffs in self.limited_tariffs.values()
            for tariff in tariffs
            if mixes_dense_and_bulky(tariff, weighed_products)
        }
        self.unit_prices = {product: self._least_unit_prices(product) for product in self._units_by_product}
        """For each product and service, the least that a unit can cost. It is infinite where the product cannot go."""

    def is_booked_whole(self, service: int, tariff: Tariff) -> bool:
        """Returns whether the model counts the times that the tariff is booked, as it is fixed or limited."""
        return tariff.basis in FIXED or tariff in self.limited_tariffs[service]

    def prices_for(self, group: CommodityGroup) -> list[float]:
        """Returns the unit prices of the group's product, but infinity on the services that the group misses."""
        return group.without_missed(self.unit_prices[group.product])

    def product_on(self, path: Path) -> Product:
        return self.commodities[path.commodity].product

    def supply_point_of(self, path: Path) -> SupplyPoint:
        return SupplyPoint(path.origin, self.product_on(path).name)

    def set_aside_minimums(self, services: Collection[int]) -> None:
        """Frees these services of their min_units, so that the model no longer has to reach them."""
        self.minimum = {service: units for service, units in self.minimum.items() if service not in services}

    def _demand_by_product(self) -> dict[Product, float]:
        units_by_product: dict[Product, float] = defaultdict(float)
        for commodity, units in zip(self.commodities, self.demand, strict=True):
            units_by_product[commodity.product] += units
        return dict(units_by_product)

    def _supply_limits(self, problem: Problem) -> dict[SupplyPoint, float]:
        """Returns the most units that may start at each supply point that has a limit."""
        return {
            SupplyPoint(self.graph.location_numbers[supply.location], supply.product): float(supply.units)
            for supply in problem.supplies
            if supply.units is not None
        }

    def _minimums(self) -> dict[int, float]:
        """Returns the units that must be carried by each service of the graph that has a min_units."""
        min_units = {service: self.services[service].min_units for service in self.graph.services}
        return {service: float(units) for service, units in min_units.items() if units}

    def _capacities(self) -> dict[int, float]:
        """Returns the units that can be carried by each service of the graph that has a capacity_units."""
        capacity_units = {service: self.services[service].capacity_units for service in self.graph.services}
        return {service: float(units) for service, units in capacity_units.items() if units is not None}

    def _drop_unusable_services(self) -> None:
        """Removes from the graph the services that lead from no source to any of its destinations.

        They could never carry anything, but a fixed price on one of them would make a linear model look integer.
        """
        usable: set[int] = set()
        for group in self.groups:
            usable |= self.graph.services_between(group.sources, group.commodity_at)
        self.graph.restrict_to([service for service in self.graph.services if service in usable])

    def _least_unit_prices(self, product: Product) -> list[float]:
        """Returns, for each service of the problem, the least that a unit of the product can cost under any tariff."""
        prices = [math.inf] * len(self.services)
        for service, tariffs in self.tariffs.items():
            prices[service] = min(self._least_unit_price(tariff, product) for tariff in tariffs)
        return prices

    def _least_unit_price(self, tariff: Tariff, product: Product) -> float:
        """Returns the least that a unit can cost under the tariff, or infinity if the tariff cannot price it.

        A fixed price is spread over the most that could share it: a full vehicle, max_kg, or all of the day's demand.
        Minimums are left out. So a linear model with these prices never overcharges, and its cost is a lower bound.
        """
        if not can_carry(tariff, product):
            return math.inf
        if tariff.basis == "trip":
            pallets = min(float(tariff.pallets_per_trip or 0), max(self._total_pallets, LEAST_DIVISOR))
            return fixed_price(tariff) / pallets / float(product.units_per_pallet)
        if tariff.basis == "shipment":
            if tariff.max_kg and chargeable_kg(tariff, self._units_by_product) > tariff.max_kg:
                return fixed_price(tariff) * real_kg(product) / float(tariff.max_kg)
            return fixed_price(tariff) / max(self._total_units, LEAST_DIVISOR)
        if tariff in self._tariffs_for_mixed_goods:
            # Bulky goods pay only for their real weight where dense ones leave room.
            return float(tariff.rate * tariff.exchange_rate) * real_kg(product)
        return unit_price(tariff, product) or 0.0
