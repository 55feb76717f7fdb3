"""The model's variables, each with an entry only where it can be above zero."""

import math
from collections import defaultdict
from collections.abc import Iterator

import cvxpy as cp
import numpy as np

from ...rating.volumes import Product, Rate
from ...rating.volumes.limit_model import LimitedLoad, LimitedOffer, LimitModel
from ...rating.volumes.products import measures_of
from ..commodities import Commodity, merged_commodities, product_commodities
from ..network import Arc, Network, Node, Offer
from .big_m import BigM, plain_big_m, tight_big_m
from .blocks import Block, Index, IntegerBlock
from .keys import (
    ArrivalKey,
    CargoKey,
    FlowKey,
    LimitedKey,
    LooseKey,
    NodeKey,
    Outlet,
    StockKey,
    SupplyKey,
    VehicleKey,
    outlet_of,
)

_DIVISION_NOISE = 1e-9
"""A quotient of floats this little above a whole number does not call for one more vehicle."""


class Model:
    """The variables of the formulation in the package's docstring.

    An `elastic` model may also leave demand `unmet` and cargo `stranded`, so it always has a solution.
    """

    def __init__(
        self, network: Network, commodities: list[Commodity], big_m: BigM, single_outlet: bool, elastic: bool = False
    ) -> None:
        self.network = network
        self.commodities = commodities
        self.big_m = big_m

        self.flow = Block(FlowKey(commodity, arc) for commodity in commodities for arc in commodity.arc_limits)
        self.shipped = Block(self._supplier_nodes())
        self.drawn = Block(self._usable_supplies())
        self.cargo_moved = Block(self._usable_cargo())
        self.arriving = Block(ArrivalKey(commodity, need) for commodity in commodities for need in commodity.needs)
        self.stock = Block(self._stock_keys())

        forecasts = [StockKey(*key) for key, pallets in network.demand.forecasts.items() if pallets]
        self.expedited = Block(key for key in forecasts if self._can_be_expedited(key))
        self.unmet = Block([key for key in forecasts if not self._can_be_expedited(key)] if elastic else [])
        self.stranded = Block(range(len(network.cargo)) if elastic else [])

        self._price_classes_on = self._price_classes_by_arc()
        self.vehicles = IntegerBlock(self._offers_bought_whole(), upper_bound_of=self.most_vehicles)
        self.limited = Block(self._limited_loads())
        self.loose = Block(self._loose_price_classes())
        self.is_open = IntegerBlock(self._facility_nodes(), upper_bound_of=lambda _: 1)
        self.uses_outlet = IntegerBlock(self._supplier_outlets() if single_outlet else [], upper_bound_of=lambda _: 1)
        self.tariff_limits = self._tariff_limits()

    def integer_blocks(self) -> list[IntegerBlock]:
        """Returns the whole-number variables that have entries, always in the same order."""
        return [block for block in (self.vehicles, self.is_open, self.uses_outlet) if block]

    def offer_of(self, vehicle: VehicleKey) -> Offer:
        return self.network.offers[vehicle.arc][vehicle.offer_number]

    def rate_of(self, vehicle: VehicleKey) -> Rate:
        return self.offer_of(vehicle).rate

    def vehicle_size(self, vehicle: VehicleKey) -> float:
        """Returns the pallets that one trip or shipment moves, capped at the arc's big-M to keep the model tight.

        A shipment with no max_pallets is as large as the big-M. A vehicle holds no more pallets than those of the
        lightest product that reach its kg_per_trip, and likewise by volume. Mixed loads are limited apart.
        """
        rate = self.rate_of(vehicle)
        sizes = [rate.most_pallets, self.big_m.of_arc[vehicle.arc]]
        if rate.vehicle.per_kg or rate.vehicle.per_cm3:
            shares_by_product = [
                rate.vehicle.times(float(product.units_per_pallet)).by_each_measure(measures_of(product))
                for product in self._products_under(vehicle)
            ]
            least_shares = map(min, zip(*shares_by_product, strict=True))
            sizes += [1 / share for share in least_shares if share]
        return min(sizes)

    def most_vehicles(self, vehicle: VehicleKey) -> int:
        """Returns how many of these vehicles would carry all that the arc can usefully take."""
        rate = self.rate_of(vehicle)
        size = self.vehicle_size(vehicle) or 1  # A vehicle of no size is never used, so any bound will do.
        pallets = self.big_m.of_arc[vehicle.arc]
        filled = pallets / size
        if not rate.is_by_trip:
            filled = min(filled, 1)
        elif rate.is_limited:
            for product in self._products_under(vehicle):
                filled = max(filled, rate.vehicles_filled({product: pallets * float(product.units_per_pallet)}))
        return math.ceil(filled - _DIVISION_NOISE)

    def _price_classes_by_arc(self) -> dict[Arc, list[str]]:
        price_classes: dict[Arc, list[str]] = defaultdict(list)
        for arc, price_class in dict.fromkeys((key.arc, key.commodity.price_class) for key in self.flow):
            price_classes[arc].append(price_class)
        return price_classes

    def _products_under(self, vehicle: VehicleKey) -> list[Product]:
        """Returns the product that stands for each price class which can flow on the arc, and take the offer."""
        products = (self.network.items[price_class].product for price_class in self._price_classes_on[vehicle.arc])
        return [product for product in products if self.rate_of(vehicle).takes(product)]

    def _limited_loads(self) -> Iterator[LimitedKey]:
        """Yields each limited offer with each price class that can travel under it."""
        for vehicle in self.vehicles:
            if self.rate_of(vehicle).is_limited:
                yield from (LimitedKey(vehicle, product.name) for product in self._products_under(vehicle))

    def _tariff_limits(self) -> LimitModel | None:
        """Returns the part of the model for bands, minimums and surcharges, or None if no offer is limited."""
        if not self.limited:
            return None
        vehicles = Index(key.vehicle for key in self.limited)
        offers = [
            LimitedOffer(self.offer_of(vehicle).service, self.rate_of(vehicle), self.most_vehicles(vehicle))
            for vehicle in vehicles
        ]
        loads = []
        for vehicle, price_class in self.limited:
            product = self.network.items[price_class].product
            most_units = self.big_m.of_arc[vehicle.arc] * float(product.units_per_pallet)
            loads.append(LimitedLoad(vehicles.position[vehicle], product, most_units))
        units_per_pallet = np.array([float(load.product.units_per_pallet) for load in loads])
        load_units = cp.multiply(units_per_pallet, self.limited.variable)
        return LimitModel(offers, loads, load_units, self.vehicles.sum_by(vehicles))

    def _can_be_expedited(self, key: StockKey) -> bool:
        return self.network.items[key.need.product].expedite_cost is not None

    def _supplier_nodes(self) -> Iterator[NodeKey]:
        """Yields the nodes at which each commodity can set out from a supplier."""
        for commodity in self.commodities:
            for node in commodity.nodes:
                if node.location in self.network.suppliers:
                    yield NodeKey(commodity, node)

    def _usable_supplies(self) -> Iterator[SupplyKey]:
        """Yields each commodity with each supply of one of its products."""
        for commodity in self.commodities:
            for supply in self.network.supplies:
                if supply.product in commodity.products:
                    yield SupplyKey(commodity, supply)

    def _usable_cargo(self) -> Iterator[CargoKey]:
        """Yields each commodity with each cargo that holds one of its products and starts at one of its nodes."""
        for commodity in self.commodities:
            nodes = set(commodity.nodes)
            for cargo_number, cargo in enumerate(self.network.cargo):
                if cargo.product in commodity.products and self.network.cargo_starts[cargo_number] in nodes:
                    yield CargoKey(commodity, cargo_number)

    def _stock_keys(self) -> Iterator[StockKey]:
        """Yields a key for the closing stock of each plant, product and period, in each outlook of the demand."""
        demand = self.network.demand
        for outlook in self.network.problem.probability_by_outlook:
            for plant, product in demand.stocked_products:
                for plant_product_and_period in demand.needs_over_time(plant, product):
                    yield StockKey(outlook, plant_product_and_period)

    def _offers_bought_whole(self) -> Iterator[VehicleKey]:
        """Yields the offers by the trip or shipment, and the limited ones, on the arcs that some commodity can use."""
        for arc in self.big_m.of_arc:
            for offer_number, offer in enumerate(self.network.offers[arc]):
                vehicle = VehicleKey(arc, offer_number)
                if offer.rate.is_booked_whole and self._products_under(vehicle):
                    yield vehicle

    def _loose_price_classes(self) -> Iterator[LooseKey]:
        """Yields each arc with each price class that can flow on it and has a rate for loose pallets there."""
        flowing = dict.fromkeys((key.arc, key.commodity.price_class) for key in self.flow)
        for arc, price_class in flowing:
            if self.network.cheapest_loose_rate(arc, price_class) is not None:
                yield LooseKey(arc, price_class)

    def _facility_nodes(self) -> Iterator[Node]:
        """Yields each facility in each period in which something can leave it."""
        return (arc.tail for arc in self.big_m.of_arc if arc.tail.location in self.network.facilities)

    def _supplier_outlets(self) -> Iterator[Outlet]:
        """Yields the locations that each supplier can ship to in each period."""
        return (outlet_of(arc) for arc in self.big_m.of_arc if arc.tail.location in self.network.suppliers)


def tight_model(network: Network, single_outlet: bool, elastic: bool = False) -> Model:
    """Returns the model with merged commodities and a small big-M for each arc."""
    commodities = merged_commodities(network)
    return Model(network, commodities, tight_big_m(network, commodities), single_outlet, elastic)


def plain_model(network: Network, single_outlet: bool) -> Model:
    """Returns the model with a commodity for each product and one large big-M, as a yardstick for the tight one."""
    commodities = product_commodities(network)
    return Model(network, commodities, plain_big_m(commodities), single_outlet)
