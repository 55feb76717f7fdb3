"""The checkers' own price for a volume of goods on one service."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ..rating.tariffs import Tariff
from ..rating.volumes import Product

OVERLOAD_TOLERANCE = 2e-5
"""A load may exceed its vehicles by this share of one vehicle, as a solver's quantities are not exact."""


def booking_cost(
    offered: Sequence[Tariff], tariff: Tariff, units: Mapping[Product, float], vehicles: int | None
) -> float:
    """Returns what the carrier charges for these units under the tariff.

    A booking that cannot be made costs infinity, which no plan's stated cost can match. That is so if the tariff is
    not among those offered, or if the vehicles are too few.
    """
    if tariff not in offered:
        return math.inf
    if tariff.basis in ("unit", "pallet", "kg"):
        charged_amount = sum(count * float(_charged_amount(product, tariff)) for product, count in units.items())
        return charged_amount * float(tariff.rate * tariff.exchange_rate)

    price = float(max(tariff.rate, tariff.minimum_charge) * tariff.exchange_rate)
    if tariff.basis == "shipment":
        return price
    if vehicles is None or not _vehicles_hold(vehicles, tariff, units):
        return math.inf
    return vehicles * price


def _vehicles_hold(vehicles: int, tariff: Tariff, units: Mapping[Product, float]) -> bool:
    """Returns whether there is at least one vehicle, and the units' pallets fit into the vehicles."""
    pallets = sum(count * float(Decimal(1) / product.units_per_pallet) for product, count in units.items())
    room = (vehicles + OVERLOAD_TOLERANCE) * float(tariff.pallets_per_trip or 0)
    return vehicles >= 1 and pallets <= room


def _charged_amount(product: Product, tariff: Tariff) -> Decimal:
    """Returns how many units, pallets or chargeable kg one unit of the product counts as, by the tariff's basis.

    An unknown weight counts as infinite, because such a product cannot travel at a rate by the kg.
    """
    if tariff.basis == "unit":
        return Decimal(1)
    if tariff.basis == "pallet":
        return Decimal(1) / product.units_per_pallet
    if product.weight_kg is None:
        return Decimal("Infinity")
    if tariff.volumetric_divisor:
        return max(product.weight_kg, product.volume_cm3 / tariff.volumetric_divisor)
    return product.weight_kg
