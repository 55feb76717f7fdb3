"""Prices a volume of goods that may be split, as flows and consolidation do. Routes price whole shipments instead.

What travels on a service under one tariff is a *booking*, and pays what a route's shipment of that size pays. A tariff
is *linear*, with the same price for each unit, or *fixed*, with one price for a vehicle or a shipment. Either is also
*limited* if a weight band or a minimum charge makes it depend on the booking as a whole.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from .tariffs import ShelfLife, Tariff

FIXED = ("trip", "shipment")
"""The bases whose price does not grow with each unit."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Product:
    """A kind of goods. Its weight, its volume and the cost in its shelf life are those of one unit."""

    name: str
    weight_kg: Decimal | None = None
    volume_cm3: Decimal = Decimal(0)
    units_per_pallet: Decimal = Decimal(1)
    shelf_life: ShelfLife | None = None

    def __post_init__(self) -> None:
        has_negative_size = (self.weight_kg or 0) < 0 or self.volume_cm3 < 0
        if self.units_per_pallet <= 0 or has_negative_size:
            raise ValueError(f"units_per_pallet must be positive, and sizes cannot be negative: {self}")


class TariffByUnitWeight(Tariff):
    """A rate by the kg that bills each unit by its own chargeable weight, so bulky goods gain nothing from dense."""


Units = Mapping[Product, float]
"""The units of each product that travel together."""


def has_band(tariff: Tariff) -> bool:
    """Returns whether the tariff has a min_kg or a max_kg."""
    return bool(tariff.min_kg) or tariff.max_kg is not None


def needs_weight(tariff: Tariff) -> bool:
    """Returns whether the tariff cannot price goods of unknown weight."""
    return tariff.basis == "kg" or has_band(tariff)


def least_kg(tariff: Tariff) -> float:
    """Returns the weight below which the tariff takes no shipment. A rate by the kg takes one, billed as min_kg."""
    return 0.0 if tariff.basis == "kg" else float(tariff.min_kg or 0)


def can_carry(tariff: Tariff, product: Product) -> bool:
    """Returns whether the tariff applies to some amount of the product."""
    if product.weight_kg is None:
        return not needs_weight(tariff)
    return tariff.max_kg != 0 or chargeable_kg(tariff, {product: 1}) == 0


def real_kg(product: Product) -> float:
    """Returns a unit's weight. An unknown one is zero, as such goods travel only under tariffs that ignore weight."""
    return float(product.weight_kg or 0)


def volumetric_kg(tariff: Tariff, product: Product) -> float:
    """Returns the weight that a unit's volume counts as, which is zero under a tariff with no divisor."""
    if not tariff.volumetric_divisor:
        return 0.0
    return float(product.volume_cm3 / tariff.volumetric_divisor)


def chargeable_kg(tariff: Tariff, units: Units) -> float:
    """Returns the greater of the real and the volumetric weight of these units together."""
    real = sum(count * real_kg(product) for product, count in units.items())
    volumetric = sum(count * volumetric_kg(tariff, product) for product, count in units.items())
    return max(real, volumetric)


def fixed_price(tariff: Tariff) -> float:
    """Returns the price of one vehicle under a trip tariff, or of using the service under a shipment tariff."""
    return float(max(tariff.rate, tariff.minimum_charge) * tariff.exchange_rate)


def unit_price(tariff: Tariff, product: Product) -> float | None:
    """Returns the rate for one unit under a linear tariff, before any minimum, or None if the tariff cannot take it."""
    if not can_carry(tariff, product):
        return None
    if tariff.basis == "kg":
        charged_amount = _chargeable_kg_of_a_unit(tariff, product)
    elif tariff.basis == "pallet":
        charged_amount = 1 / product.units_per_pallet
    else:
        charged_amount = Decimal(1)
    return float(tariff.rate * tariff.exchange_rate * charged_amount)


def _chargeable_kg_of_a_unit(tariff: Tariff, product: Product) -> Decimal:
    """Returns the greater of a unit's real and volumetric weights, as a decimal, so that equal prices compare equal."""
    weight_kg = product.weight_kg or Decimal(0)
    if not tariff.volumetric_divisor:
        return weight_kg
    return max(weight_kg, product.volume_cm3 / tariff.volumetric_divisor)


def least_charge(tariff: Tariff) -> float:
    """Returns the least that a booking pays under a linear tariff: its minimum charge or, by the kg, its min_kg."""
    billed_as_min_kg = tariff.rate * (tariff.min_kg or 0) if tariff.basis == "kg" else 0
    return float(max(tariff.minimum_charge, billed_as_min_kg) * tariff.exchange_rate)


def linear_charge(tariff: Tariff, units: Units) -> float:
    """Returns what these units pay together under a linear tariff."""
    if tariff.basis == "kg" and not isinstance(tariff, TariffByUnitWeight):
        charge = float(tariff.rate * tariff.exchange_rate) * chargeable_kg(tariff, units)
    else:
        charge = sum(count * (unit_price(tariff, product) or 0) for product, count in units.items())
    return max(charge, least_charge(tariff))


def vehicles_filled(tariff: Tariff, units: Units) -> float:
    """Returns how many of a trip tariff's vehicles the units fill, by pallets or by max_kg, before rounding up."""
    pallets = sum(count / float(product.units_per_pallet) for product, count in units.items())
    by_pallets = pallets / float(tariff.pallets_per_trip or 1)
    by_weight = chargeable_kg(tariff, units) / float(tariff.max_kg) if tariff.max_kg else 0.0
    return max(by_pallets, by_weight)
