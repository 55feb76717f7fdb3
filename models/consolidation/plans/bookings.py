"""Puts the pallets that travel on an arc into the vehicles that the solution bought, and books the rest loose."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ...rating.volumes import Units
from ...rating.volumes.bookings import bills_of
from ..formulation.keys import VehicleKey
from ..network import Arc, LooseRate, Network, Offer
from ..problem import Booking, Service
from .tolerances import NEGLIGIBLE, SUMMED_NOISE

_SHIPMENT_SIZE = 1e12
"""A price for each shipment covers any load. The size is finite so that no shipments times this size is zero."""
_NO_LOOSE_RATE = LooseRate(price=math.inf, offer_number=-1)
"""A product that cannot travel loose counts as the dearest, so it gets into a vehicle first."""


class _Lot(NamedTuple):
    """Pallets of one product that are not booked yet, with the rate that they would pay loose."""

    product: str
    pallets: float
    loose_rate: LooseRate


class Load(NamedTuple):
    """The pallets of each product that travel under one offer."""

    offer: Offer
    pallets: dict[str, float]


def arc_loads(
    network: Network,
    arc: Arc,
    pallets_by_product: Mapping[str, float],
    vehicles: Mapping[VehicleKey, float],
    limited_loads: Mapping[VehicleKey, Mapping[str, float]],
    price_class_of: Mapping[str, str],
) -> Iterator[Load]:
    """Yields the loads that carry these pallets on the arc.

    A limited offer takes just the pallets of each price class that the solution gave it. The other vehicles are paid
    for whatever they hold, so they take the products that would pay most as loose pallets.
    """
    lots = [
        _Lot(product, pallets, network.cheapest_loose_rate(arc, product) or _NO_LOOSE_RATE)
        for product, pallets in pallets_by_product.items()
    ]

    for offer_number, offer in enumerate(network.offers[arc]):
        load = {}
        for price_class, pallets in limited_loads.get(VehicleKey(arc, offer_number), {}).items():
            lots_of_class = [lot for lot in lots if price_class_of[lot.product] == price_class]
            other_lots = [lot for lot in lots if price_class_of[lot.product] != price_class]
            load |= _load_dearest_lots(lots_of_class, pallets)
            lots = other_lots + lots_of_class
        if load:
            yield Load(offer, load)

    lots.sort(key=lambda lot: lot.loose_rate)
    for offer_number, offer in enumerate(network.offers[arc]):
        vehicle_size = 0 if offer.rate.is_limited else min(offer.rate.most_pallets, _SHIPMENT_SIZE)
        space = vehicles.get(VehicleKey(arc, offer_number), 0) * vehicle_size
        if load := _load_dearest_lots(lots, space):
            yield Load(offer, load)

    for offer_number, offer in enumerate(network.offers[arc]):
        if loose_lots := [lot for lot in lots if lot.loose_rate.offer_number == offer_number]:
            yield Load(offer, {lot.product: lot.pallets for lot in loose_lots})


def _load_dearest_lots(lots: list[_Lot], space: float) -> dict[str, float]:
    """Fills the space from the end of the list, where the dearest lots are, and returns the pallets by product.

    What is loaded leaves the list. A lot that does not fit is split, and its rest stays.
    """
    load = {}
    while lots and space > NEGLIGIBLE:
        lot = lots.pop()
        if lot.pallets < space + SUMMED_NOISE:
            load[lot.product] = lot.pallets
        else:
            load[lot.product] = space
            lots.append(lot._replace(pallets=lot.pallets - space))
        space -= lot.pallets
    return load


def bookings_of(network: Network, loads: Iterable[Load]) -> Iterator[Booking]:
    """Yields each load's booking. It has just the vehicles needed, as an unproven solution may buy more."""
    loads_by_service: dict[Service, list[Load]] = defaultdict(list)
    for load in loads:
        loads_by_service[load.offer.service].append(load)
    for service, its_loads in loads_by_service.items():
        bills = bills_of(((load.offer.rate, _units_in(network, load)) for load in its_loads), SUMMED_NOISE)
        for load, bill in zip(its_loads, bills, strict=True):
            tariff = load.offer.rate.tariff
            yield Booking(service=service, tariff=tariff, pallets=load.pallets, vehicles=bill.vehicles, cost=bill.cost)


def _units_in(network: Network, load: Load) -> Units:
    products = [network.items[name].product for name in load.pallets]
    return {product: load.pallets[product.name] * float(product.units_per_pallet) for product in products}
