"""How flows and consolidation price volumes, where routes price shipments."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .tariffs import ShelfLife, Tariff

FIXED = ("trip", "shipment")
"""The bases that are not linear."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Product:
    """The figures are for one unit, the shelf life's cost too."""

    name: str
    weight_kg: Decimal | None = None
    volume_cm3: Decimal = Decimal(0)
    units_per_pallet: Decimal = Decimal(1)
    shelf_life: ShelfLife | None = None

    def __post_init__(self) -> None:
        if self.units_per_pallet <= 0 or (self.weight_kg or 0) < 0 or self.volume_cm3 < 0:
            raise ValueError(f"units_per_pallet must be positive, and sizes cannot be negative: {self}")


def one_band(tariffs: Sequence[Tariff]) -> list[Tariff]:
    """Of each linear basis the lightest band, and of each fixed price the heaviest, so that neither is too cheap."""

    def kind(tariff: Tariff) -> tuple[str, Decimal | None]:
        return tariff.basis, tariff.pallets_per_trip if tariff.basis == "trip" else None

    def place(tariff: Tariff) -> Decimal:
        heaviest = Decimal("Infinity") if tariff.max_kg is None else tariff.max_kg
        return -heaviest if tariff.basis in FIXED else tariff.min_kg or Decimal(0)

    return [t for t in tariffs if place(t) == min(place(other) for other in tariffs if kind(other) == kind(t))]


def fixed_price(tariff: Tariff) -> float:
    """For one vehicle, or for using the service."""
    return float(max(tariff.rate, tariff.minimum_charge) * tariff.exchange_rate)


def unit_price(tariff: Tariff, product: Product) -> float | None:
    """Under a linear tariff. None where that needs a weight that is unknown."""
    count = 1 / product.units_per_pallet if tariff.basis == "pallet" else Decimal(1)
    if tariff.basis == "kg":
        if product.weight_kg is None:
            return None
        count = max(product.weight_kg, product.volume_cm3 / (tariff.volumetric_divisor or Decimal("Infinity")))
    return float(tariff.rate * tariff.exchange_rate * count)


def left_out(tariffs: Iterable[Tariff]) -> str | None:
    """The one warning about the parts of these tariffs that volumes cannot be priced by."""
    parts = set()
    for tariff in tariffs:
        if tariff.minimum_charge and tariff.basis not in FIXED:
            parts.add("their minimum charges")
        if tariff.min_kg or tariff.max_kg is not None:
            parts.add("all but one weight band")
    return f"tariffs are taken as linear rates here, which leaves out {' and '.join(sorted(parts))}" if parts else None
