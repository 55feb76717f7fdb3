"""The checkers' price of a volume."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ..rating.tariffs import Tariff
from ..rating.volumes import Product


def booking_cost(
    offered: Sequence[Tariff], tariff: Tariff, units: Mapping[Product, float], vehicles: int | None
) -> float:
    """Infinite if the tariff is not offered, or the vehicles are too few."""

    def total(basis: str) -> float:
        return sum(n * float(_measure(product, basis, tariff.volumetric_divisor)) for product, n in units.items())

    if tariff not in offered:
        return math.inf
    if tariff.basis in ("unit", "pallet", "kg"):
        return total(tariff.basis) * float(tariff.rate * tariff.exchange_rate)
    count = (vehicles or 0) if tariff.basis == "trip" else 1
    if tariff.basis == "trip" and (count < 1 or total("pallet") > (count + 2e-5) * float(tariff.pallets_per_trip or 0)):
        return math.inf
    return count * float(max(tariff.rate, tariff.minimum_charge) * tariff.exchange_rate)


def _measure(product: Product, basis: str, divisor: Decimal | None) -> Decimal:
    if basis != "kg":
        return Decimal(1) / (product.units_per_pallet if basis == "pallet" else 1)
    weight = Decimal("Infinity") if product.weight_kg is None else product.weight_kg
    return max(weight, product.volume_cm3 / divisor) if divisor else weight
