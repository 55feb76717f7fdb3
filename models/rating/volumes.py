"""Prices a volume of goods that may be split, as flows and consolidation do. Routes price whole shipments instead.

A tariff is either *linear*, with the same price for each unit, or *fixed*, with one price for a vehicle or a shipment.
"""

from collections.abc import Iterable, Sequence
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


def one_band(tariffs: Sequence[Tariff]) -> list[Tariff]:
    """Returns the tariffs of one weight band for each basis and vehicle size.

    A volume's weight is not known until the model is solved, so the band that is kept is the one that does not
    undercharge: the lightest for a linear rate, and the heaviest for a fixed price.
    """
    kept = []
    for tariff in tariffs:
        bands = [other for other in tariffs if _is_same_offer(other, tariff)]
        if _band_rank(tariff) == min(_band_rank(band) for band in bands):
            kept.append(tariff)
    return kept


def _is_same_offer(tariff: Tariff, other: Tariff) -> bool:
    """Returns whether two tariffs are weight bands of one offer: they share a basis and, for trips, a vehicle size."""
    if tariff.basis != other.basis:
        return False
    return tariff.basis != "trip" or tariff.pallets_per_trip == other.pallets_per_trip


def _band_rank(tariff: Tariff) -> Decimal:
    """Returns a rank that is lowest for the lightest band of a linear rate, and for the heaviest of a fixed price."""
    if tariff.basis not in FIXED:
        return tariff.min_kg or Decimal(0)
    if tariff.max_kg is None:
        return Decimal("-Infinity")
    return -tariff.max_kg


def fixed_price(tariff: Tariff) -> float:
    """Returns the price of one vehicle under a trip tariff, or of using the service under a shipment tariff."""
    return float(max(tariff.rate, tariff.minimum_charge) * tariff.exchange_rate)


def unit_price(tariff: Tariff, product: Product) -> float | None:
    """Returns the price of one unit under a linear tariff, or None if it is by the kg and the weight is unknown."""
    if tariff.basis == "kg":
        charged_amount = _chargeable_kg(tariff, product)
    elif tariff.basis == "pallet":
        charged_amount = 1 / product.units_per_pallet
    else:
        charged_amount = Decimal(1)
    if charged_amount is None:
        return None
    return float(tariff.rate * tariff.exchange_rate * charged_amount)


def _chargeable_kg(tariff: Tariff, product: Product) -> Decimal | None:
    """Returns the greater of a unit's real and volumetric weights, or None if its real weight is unknown."""
    if product.weight_kg is None or not tariff.volumetric_divisor:
        return product.weight_kg
    return max(product.weight_kg, product.volume_cm3 / tariff.volumetric_divisor)


def left_out(tariffs: Iterable[Tariff]) -> str | None:
    """Returns a warning that names the parts of these tariffs that pricing by volume ignores, or None if none is."""
    ignored = set()
    for tariff in tariffs:
        if tariff.minimum_charge and tariff.basis not in FIXED:
            ignored.add("their minimum charges")
        if tariff.min_kg or tariff.max_kg is not None:
            ignored.add("all but one weight band")
    if not ignored:
        return None
    return f"tariffs are taken as linear rates here, which leaves out {' and '.join(sorted(ignored))}"
