"""The boxes that a line can use, with the weight limit turned into units."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..money import to_cents
from .problem import Box, Line, Rate
from .rates import RateCard


class Option(NamedTuple):
    """A box over a range of units for which it has one price."""

    box: str
    least: int
    most: int
    cents: int
    available: int | None
    carrier: str | None = None


Options = tuple[Option, ...]
Choice = tuple[tuple[int, int], ...]
"""For each option of a line: the boxes used, and the units in all of them."""


class Catalogue:
    def __init__(self, boxes: Sequence[Box]) -> None:
        self.by_product: dict[str, dict[str, Box]] = defaultdict(dict)
        self.available: dict[str, int] = {}
        self._cards: dict[tuple[Rate, ...], RateCard] = {}
        self._same_cards: dict[int, RateCard] = {}
        self._options: dict[tuple[str, Fraction | None, RateCard, int], Options] = {}
        for box in sorted(boxes, key=lambda box: box.name):
            self.by_product[box.product][box.name] = box
            if box.available is not None:
                self.available[box.name] = min(box.available, self.available.get(box.name, box.available))

    def card(self, rates: tuple[Rate, ...]) -> RateCard:
        """Most orders share one tuple of rates, which is slow to compare and quick to recognise."""
        if id(rates) not in self._same_cards:
            self._same_cards[id(rates)] = self._cards.setdefault(rates, RateCard(rates))
        return self._same_cards[id(rates)]

    def options(self, line: Line, card: RateCard) -> Options:
        """Largest first, then cheapest."""
        unit_kg = None if line.weight_kg is None else Fraction(line.weight_kg) / line.units
        key = (line.product, unit_kg, card, max(256, 1 << line.units.bit_length()))
        if key not in self._options:
            options = (option for box in self.by_product[line.product].values() for option in self._of(box, *key[1:]))
            self._options[key] = tuple(sorted(options, key=lambda option: (-option.most, option.cents)))
        return self._options[key]

    def _of(self, box: Box, unit_kg: Fraction | None, card: RateCard, most_priced: int) -> Iterator[Option]:
        """A box with a weight limit takes nothing of unknown weight."""
        least, most, available = max(box.min_units, 1), box.max_units, self.available.get(box.name)
        if box.max_gross_kg is not None:
            if unit_kg is None or box.tare_kg > box.max_gross_kg:
                return
            most = min(most, Fraction(box.max_gross_kg - box.tare_kg) // unit_kg) if unit_kg else most
        if not box.rated:
            yield from [Option(box.name, least, most, to_cents(box.cost), available)] * (least <= most)
            return
        fills = range(least, min(most, most_priced) + 1)
        for price, alike in itertools.groupby(fills, lambda units: card.price(box, units, unit_kg)):
            if price:
                first, *more = alike
                yield Option(box.name, first, first + len(more), to_cents(box.cost) + price[0], available, price[1])
