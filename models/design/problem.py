"""What box design takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from ..packing import Box, Rate

MAX_UNITS = 5000
"""In one line."""


@dataclass(frozen=True, kw_only=True)
class Goods:
    """A product, by the size and weight of one unit."""

    product: str
    size_cm: tuple[Decimal, Decimal, Decimal]
    """Length, width and height. It stays upright."""
    weight_kg: Decimal
    lines: Mapping[tuple[Rate, ...], Mapping[int, int]]
    """For each rate card, how many lines there were of each quantity."""

    def __post_init__(self) -> None:
        if min(self.size_cm) <= 0 or not all(0 < units <= MAX_UNITS for own in self.lines.values() for units in own):
            raise ValueError(f"{self.product} needs a size, and lines of 1 to {MAX_UNITS:,} units")


@dataclass(frozen=True, kw_only=True)
class Problem:
    goods: tuple[Goods, ...]
    count: int
    padding_cm: Decimal = Decimal(0)
    """It is added once to each of the box's three measures."""
    max_side_cm: Decimal = Decimal(120)
    max_length_and_girth_cm: Decimal | None = None
    max_gross_kg: Decimal = Decimal(30)
    cost_per_m2: Decimal = Decimal(0)
    tare_kg_per_m2: Decimal = Decimal(0)


@dataclass(frozen=True, kw_only=True)
class Settings:
    time_limit_seconds: float = 60
    solver: str = "HIGHS"


@dataclass(frozen=True, kw_only=True, slots=True)
class Designed:
    box: Box
    size_cm: tuple[Decimal, ...]
    layout: tuple[int, int, int]
    """Rows, columns and layers."""


@dataclass(frozen=True, kw_only=True)
class Design:
    boxes: tuple[Designed, ...]
    cost: Decimal
    bound: Decimal
    """No choice of so many candidates costs less."""


@dataclass(frozen=True, kw_only=True)
class Result:
    designs: dict[int, Design]
    """By the most boxes allowed. Each product needs one."""
    left_out: dict[str, str]
    """By product, why no candidate takes it."""
    reason: str | None = None
    """Why there is no design."""
