"""The boxes that a line can use, with the weight limit turned into units."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..money import to_cents
from .problem import Box, Line


class Option(NamedTuple):
    box: str
    least: int
    most: int
    cents: int
    available: int | None


Options = tuple[Option, ...]
Choice = tuple[tuple[int, int], ...]
"""For each option of a line: the boxes used, and the units in all of them."""


class Catalogue:
    def __init__(self, boxes: Sequence[Box]) -> None:
        self.by_product: dict[str, dict[str, Box]] = defaultdict(dict)
        self.available: dict[str, int] = {}
        for box in sorted(boxes, key=lambda box: box.name):
            self.by_product[box.product][box.name] = box
            if box.available is not None:
                self.available[box.name] = min(box.available, self.available.get(box.name, box.available))

    def options(self, line: Line) -> Options:
        """Largest first, then cheapest. A box with a weight limit takes nothing of unknown weight."""
        options = []
        for box in self.by_product[line.product].values():
            least, most = max(box.min_units, 1), box.max_units
            if box.max_gross_kg is not None:
                if line.weight_kg is None or box.tare_kg > box.max_gross_kg:
                    continue
                if line.weight_kg:
                    most = min(most, Fraction(box.max_gross_kg - box.tare_kg) * line.units // Fraction(line.weight_kg))
            if least <= most:
                options.append(Option(box.name, least, most, to_cents(box.cost), self.available.get(box.name)))
        return tuple(sorted(options, key=lambda option: (-option.most, option.cents)))
