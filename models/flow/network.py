"""The day's network as flows see it: the graph and the commodities, with their limits and prices."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from ..rating.volumes import Product, Rate, RateFinder
from ..rating.volumes.limits import mixes_dense_and_bulky
from ..rating.volumes.products import measures_of, total_measures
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

    def __init__(self, problem: Problem, whole_units: bool, exact_rates: bool = False) -> None:
        self.services = problem.services
        self.whole_units = whole_units
        self.exact_rates = exact_rates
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
        self._all_demand = total_measures(self._units_by_product)
        finder = RateFinder(self._units_by_product, exact_rates)
        self.rates = {
            service: finder.rates_of(self.services[service].tariffs, self.services[service].km)
            for service in self.graph.services
        }
        self.fixed_price_services = {
            service for service, rates in self.rates.items() if any(rate.is_booked_whole for rate in rates)
        }
        """The services with a price that does not simply grow with each unit. A minimum, a band or a fee is one."""
        self.unit_prices = self._least_unit_prices()
        """For each product and service, the least that a unit can cost. It is infinite where the product cannot go."""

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

    def _least_unit_prices(self) -> dict[Product, list[float]]:
        """Returns, for each product and each service of the problem, the least that a unit can cost under any rate.

        Minimums and fees are left out, and fixed prices are spread as thinly as can be. So a linear model with these
        prices never overcharges, and its cost is a lower bound.
        """
        prices = {product: [math.inf] * len(self.services) for product in self._units_by_product}
        for service, rates in self.rates.items():
            for rate in rates:
                for product, freight in self._least_unit_freight(rate).items():
                    by_service = prices[product]
                    by_service[service] = min(by_service[service], freight + rate.unit_surcharges(product))
        return prices

    def _least_unit_freight(self, rate: Rate) -> dict[Product, float]:
        """Returns the least freight of a unit of each product that the rate takes."""
        if rate.is_fixed:
            return {product: rate.fixed_price * self._least_share(rate, product) for product in rate.extras}
        if mixes_dense_and_bulky(rate):
            # Bulky goods pay only for their real weight where dense ones leave room.
            return {product: rate.freight.per_kg * measures_of(product).kg for product in rate.extras}
        return {product: rate.unit_freight(product) for product in rate.extras}

    def _least_share(self, rate: Rate, product: Product) -> float:
        """Returns a unit's share of the most that could share a fixed price: a vehicle, max_kg, or the day's demand.

        All products go by the same measure, or the shares of dense and bulky goods together could add up to over 1.
        """
        unit = measures_of(product)
        if not rate.is_by_trip:
            if rate.max_kg and rate.weight.of(self._all_demand) > rate.max_kg:
                return unit.kg / rate.max_kg
            return 1 / max(self._all_demand.units, LEAST_DIVISOR)

        pallets = min(rate.most_pallets, max(self._all_demand.pallets, LEAST_DIVISOR))
        vehicle = rate.vehicle._replace(per_pallet=1 / pallets)
        vehicles_by_measure = vehicle.by_each_measure(self._all_demand)
        tightest = vehicles_by_measure.index(max(vehicles_by_measure))
        return vehicle[tightest] * unit[tightest]
