"""Cuts of the network: sets of lanes that separate a plant from the suppliers of some of its products."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..network import Network


class Lane(NamedTuple):
    origin: str
    destination: str


class Cut(NamedTuple):
    """Every newly shipped pallet of these products must take one of these lanes to reach the plant."""

    plant: str
    products: set[str]
    lanes: set[Lane]


def plant_cuts(network: Network) -> Iterator[Cut]:
    """Yields for each plant the cuts around each supplier, and then those around the plant itself."""
    lanes = {Lane(arc.tail.location, arc.head.location) for arc in network.offers}
    suppliers_of: dict[str, set[str]] = defaultdict(set)
    for supply in network.supplies:
        suppliers_of[supply.product].add(supply.location)

    for plant in sorted(network.plants):
        products = [product for location, product in network.demand.forecast_products if location == plant]
        suppliers_by_product = {product: suppliers_of[product] for product in products}
        for supplier in sorted(network.suppliers - {plant}):
            yield _cut_around_supplier(plant, supplier, suppliers_by_product, lanes)
        yield from _cuts_around_plant(plant, suppliers_by_product, lanes)


def _cut_around_supplier(plant: str, supplier: str, suppliers_by_product: dict[str, set[str]], lanes: set[Lane]) -> Cut:
    """Returns the lanes out of a supplier, with the plant's products that no other supplier has."""
    products = {product for product, suppliers in suppliers_by_product.items() if suppliers == {supplier}}
    return Cut(plant, products, {lane for lane in lanes if lane.origin == supplier})


def _cuts_around_plant(plant: str, suppliers_by_product: dict[str, set[str]], lanes: set[Lane]) -> Iterator[Cut]:
    """Yields the lanes into ever wider rings around a plant, such as its delivery legs and then the sea legs.

    Each cut holds only the products that have no supplier inside the ring, since the others need not enter it.
    """
    ring = {plant}
    while True:
        entering = {lane for lane in lanes if lane.destination in ring and lane.origin not in ring}
        if not entering:
            return
        products = {product for product, suppliers in suppliers_by_product.items() if suppliers.isdisjoint(ring)}
        yield Cut(plant, products, entering)
        ring |= {lane.origin for lane in entering}
