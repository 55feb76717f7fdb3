"""What is priced: an order, a load or a parcel box."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .tariffs import refuse_negative


class Cartons(NamedTuple):
    """A number of units that all have these sides."""

    quantity: Decimal
    length_cm: Decimal
    width_cm: Decimal
    height_cm: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class Shipment:
    """Goods that are handed to a carrier together. The sizes are those of the whole."""

    units: Decimal | int = 1
    pallets: int = 1
    weight_kg: Decimal | Fraction | None = None
    """None if the weight of any part is unknown."""
    volume_cm3: Decimal = Decimal(0)
    """The volume of the parts whose volume is known, and so zero if none is."""
    volume_is_partial: bool = False
    """Whether there are parts of unknown volume besides."""
    cartons: tuple[Cartons, ...] = ()
    """The parts of `volume_cm3` whose sides are known. A tariff's `round_cm` makes those larger."""
    commodities: tuple[str | None, ...] = (None,)
    """Each commodity that it holds. None stands for general goods."""

    def __post_init__(self) -> None:
        refuse_negative(self, self.units, self.pallets, self.weight_kg, self.volume_cm3)
        if not self.commodities:
            raise ValueError(f"a shipment needs a commodity, which may be None: {self}")
