"""Puts the pallets that travel on an arc into the vehicles that the solution bought, and books the rest loose."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...rating.volumes import fixed_price, linear_charge, vehicles_filled
from ..formulation.keys import VehicleKey
from ..network import Arc, LooseRate, Network, Offer
from ..problem import Booking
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


def arc_bookings(
    network: Network,
    arc: Arc,
    pallets_by_product: Mapping[str, float],
    vehicles: Mapping[VehicleKey, float],
    limited_loads: Mapping[VehicleKey, Mapping[str, float]],
    price_class_of: Mapping[str, str],
) -> Iterator[Booking]:
    """Yields the bookings that carry these pallets on the arc.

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
            yield _whole_booking(network, offer, load)

    lots.sort(key=lambda lot: lot.loose_rate)
    for offer_number, offer in enumerate(network.offers[arc]):
        space = 0 if offer.is_limited else vehicles.get(VehicleKey(arc, offer_number), 0) * _vehicle_size(offer)
        if load := _load_dearest_lots(lots, space):
            yield _whole_booking(network, offer, load)

    for offer_number, offer in enumerate(network.offers[arc]):
        if loose_lots := [lot for lot in lots if lot.loose_rate.offer_number == offer_number]:
            yield _loose_booking(offer, loose_lots)


def _vehicle_size(offer: Offer) -> float:
    """Returns the pallets that one trip or shipment of this offer holds."""
    if offer.tariff.basis == "trip":
        return float(offer.tariff.pallets_per_trip or 0)
    return _SHIPMENT_SIZE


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


def _whole_booking(network: Network, offer: Offer, load: dict[str, float]) -> Booking:
    """Returns the load's booking. By the trip it has just the vehicles needed, as an unproven solution may buy more."""
    tariff = offer.tariff
    products = [network.items[name].product for name in load]
    units = {product: load[product.name] * float(product.units_per_pallet) for product in products}
    vehicles = None
    if tariff.basis == "trip":
        vehicles = max(1, math.ceil(vehicles_filled(tariff, units) - SUMMED_NOISE))
        cost = vehicles * fixed_price(tariff)
    elif tariff.basis == "shipment":
        cost = fixed_price(tariff)
    else:
        cost = linear_charge(tariff, units)
    return Booking(service=offer.service, tariff=tariff, pallets=load, vehicles=vehicles, cost=cost)


def _loose_booking(offer: Offer, lots: list[_Lot]) -> Booking:
    """Returns a booking with no vehicle of its own, in which each lot pays its rate for each pallet."""
    return Booking(
        service=offer.service,
        tariff=offer.tariff,
        pallets={lot.product: lot.pallets for lot in lots},
        vehicles=None,
        cost=sum(lot.pallets * lot.loose_rate.price for lot in lots),
    )
