"""The inputs and the results of box design."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from ..packing import Box, Rate

MAX_UNITS = 5000
"""The most units in one line. The search prices every quantity up to the largest, so that sets its speed."""


@dataclass(frozen=True, kw_only=True)
class Goods:
    """A product, with the size and weight of one unit, and the history of its order lines."""

    product: str
    size_cm: tuple[Decimal, Decimal, Decimal]
    """The length, width and height of a unit. A unit always stands upright in its box."""
    weight_kg: Decimal
    lines: Mapping[tuple[Rate, ...], Mapping[int, int]]
    """For each rate card, how many lines there were of each quantity."""
    commodity: str | None = None

    def __post_init__(self) -> None:
        """Refuses a product with no size, or with a quantity that the search cannot price."""
        quantities = [quantity for line_counts in self.lines.values() for quantity in line_counts]
        if min(self.size_cm) <= 0 or not all(0 < quantity <= MAX_UNITS for quantity in quantities):
            raise ValueError(f"{self.product} needs a size, and lines of 1 to {MAX_UNITS:,} units")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The products to design for, and the limits and the material of a box."""

    goods: tuple[Goods, ...]
    count: int
    """The most box types that a design may have, over all products."""
    padding_cm: Decimal = Decimal(0)
    """The padding is added once to each of the box's three sides."""
    max_side_cm: Decimal = Decimal(120)
    max_length_and_girth_cm: Decimal | None = None
    """A carrier's limit on the longest side plus twice the other two."""
    max_gross_kg: Decimal = Decimal(30)
    cost_per_m2: Decimal = Decimal(0)
    tare_kg_per_m2: Decimal = Decimal(0)


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit_seconds: float = 60
    solver: str = "HIGHS"


@dataclass(frozen=True, kw_only=True, slots=True)
class Designed:
    """A designed box: the Box as packing uses it, and its shape."""

    box: Box
    size_cm: tuple[Decimal, ...]
    layout: tuple[int, int, int]
    """The rows, columns and layers of units in a full box."""


@dataclass(frozen=True, kw_only=True)
class Design:
    """A set of boxes, and what the history would have cost with them."""

    boxes: tuple[Designed, ...]
    cost: Decimal
    bound: Decimal
    """No choice of so many candidates costs less."""


@dataclass(frozen=True, kw_only=True)
class Result:
    designs: dict[int, Design]
    """The best design for each number of boxes allowed. The numbers start at one box for each product."""
    left_out: dict[str, str]
    """The products that no candidate can pack, each with the reason."""
    reason: str | None = None
    """Why there is no design."""
