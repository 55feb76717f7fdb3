"""The goods of flows and imports, and the amounts that grow in step with them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from ..rules.records import SOME_VOLUME, THE_WEIGHT, THE_WHOLE_VOLUME, Sizes
from ..tariffs import ShelfLife


@dataclass(frozen=True, kw_only=True, slots=True)
class Product:
    """A kind of goods. Its weight, its volume and the cost in its shelf life are those of one unit."""

    name: str
    weight_kg: Decimal | None = None
    volume_cm3: Decimal = Decimal(0)
    """Zero if it is unknown."""
    units_per_pallet: Decimal = Decimal(1)
    shelf_life: ShelfLife | None = None
    commodity: str | None = None
    """The name by which tariffs know it. None stands for general goods."""

    def __post_init__(self) -> None:
        has_negative_size = (self.weight_kg or 0) < 0 or self.volume_cm3 < 0
        if self.units_per_pallet <= 0 or has_negative_size:
            raise ValueError(f"units_per_pallet must be positive, and sizes cannot be negative: {self}")


Units = Mapping[Product, float]
"""The units of each product that travel together."""


class Kind(NamedTuple):
    """All that decides which tariffs apply to a product."""

    commodity: str
    known_measures: int
    """The measures that are known, as the bits of `rules.records`."""

    def sizes(self) -> Sizes:
        """Returns an empty shipment of this kind, of which the engine's rules can tell what is unknown."""
        return _NOTHING._replace(known_measures=self.known_measures)


_NOTHING = Sizes(rounding="", known_measures=0, units=Fraction(0), pallets=Fraction(0), kg=Fraction(0), cm3=Fraction(0))


def kind_of(product: Product) -> Kind:
    known = 0 if product.weight_kg is None else THE_WEIGHT
    if product.volume_cm3:
        known |= SOME_VOLUME | THE_WHOLE_VOLUME
    return Kind(product.commodity or "", known)


class Measures(NamedTuple):
    """The size of some goods. What is unknown is zero, as such goods travel only under tariffs that ignore it."""

    units: float
    pallets: float
    kg: float
    cm3: float


def measures_of(product: Product) -> Measures:
    """Returns the size of one unit."""
    return Measures(1.0, 1 / float(product.units_per_pallet), float(product.weight_kg or 0), float(product.volume_cm3))


def total_measures(units: Units) -> Measures:
    totals = [0.0] * len(Measures._fields)
    for product, count in units.items():
        for place, measure in enumerate(measures_of(product)):
            totals[place] += count * measure
    return Measures(*totals)


class Scale(NamedTuple):
    """An amount that is the greatest of what the goods come to by each measure.

    A chargeable weight is one, and so are a price by weight or volume and the share of a vehicle that goods fill.
    """

    per_unit: float = 0.0
    per_pallet: float = 0.0
    per_kg: float = 0.0
    per_cm3: float = 0.0

    @classmethod
    def from_rule(cls, amount_of: Callable[[Sizes], Fraction]) -> "Scale":
        """Returns the scale of one of the engine's rules, by asking it about one of each measure in turn."""
        return cls(*(float(amount_of(sizes)) for sizes in _ONE_OF_EACH_MEASURE))

    def by_each_measure(self, measures: Measures) -> list[float]:
        return list(map(mul, self, measures))

    def of(self, measures: Measures) -> float:
        return max(map(mul, self, measures))

    def times(self, factor: float) -> "Scale":
        return Scale(*(factor * amount for amount in self))


_ONE_OF_EACH_MEASURE = [_NOTHING._replace(**{measure: Fraction(1)}) for measure in Measures._fields]
