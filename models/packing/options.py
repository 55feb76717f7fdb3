"""Lists the options of a line: the boxes that it can use, with weight limits turned into units and shipping priced."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..money import to_cents
from .problem import Box, Line, Rate
from .rate_card import RateCard

_SMALLEST_SIZE_CLASS = 256
"""Most parcel lines have fewer units than this, so they all fall in one class, whose table is still quick to fill."""


class Option(NamedTuple):
    """A box type over a range of units for which it has one price."""

    box: str
    min_units: int
    max_units: int
    cents: int
    """The cost of one box and its shipping."""
    available: int | None
    carrier: str | None = None
    transit_minutes: int | None = None


Options = tuple[Option, ...]


class LineOptions(NamedTuple):
    """All that a solver needs to know of a line: its options, and how many units it must pack."""

    options: Options
    units: int


class OptionUse(NamedTuple):
    """How many boxes of one option a solution uses, and how many units those boxes hold together."""

    boxes: int
    units: int


LinePacking = tuple[OptionUse, ...]
"""A solution for one line. It has an item for each of the line's options, in the same order."""


def size_class(units: int) -> int:
    """Returns a power of two above `units`. Lines of one class share their options and tables, which saves work."""
    return max(_SMALLEST_SIZE_CLASS, 1 << units.bit_length())


class Catalogue:
    """A problem's boxes, with a memory of the rate cards and options that have been worked out from them."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        """Indexes the boxes in order of name, so that ties between them break the same way on every run."""
        self.by_product: dict[str, dict[str, Box]] = defaultdict(dict)
        """The boxes that take each product, by name."""
        self.available: dict[str, int] = {}
        """How many boxes of each type an order may use. A type with no limit is not listed."""
        for box in sorted(boxes, key=lambda box: box.name):
            self.by_product[box.product][box.name] = box
            if box.available is not None:
                self.available[box.name] = min(box.available, self.available.get(box.name, box.available))

        self._cards_by_rates: dict[tuple[Rate, ...], RateCard] = {}
        self._cards_by_identity: dict[int, RateCard] = {}
        self._known_options: dict[tuple[str, Fraction | None, RateCard, int], Options] = {}

    def rate_card(self, rates: tuple[Rate, ...]) -> RateCard:
        """Returns the one RateCard that stands for all equal tuples of rates.

        Comparing tuples of rates is slow, and most orders share the very same tuple, so its identity is tried first.
        """
        if id(rates) not in self._cards_by_identity:
            self._cards_by_identity[id(rates)] = self._cards_by_rates.setdefault(rates, RateCard(rates))
        return self._cards_by_identity[id(rates)]

    def line_options(self, line: Line, rate_card: RateCard) -> LineOptions:
        """Returns the line's options, largest first and then cheapest. Similar lines reuse the same options."""
        unit_kg = None if line.weight_kg is None else Fraction(line.weight_kg) / line.units
        most_units_priced = size_class(line.units)
        key = (line.product, unit_kg, rate_card, most_units_priced)
        if key not in self._known_options:
            options: list[Option] = []
            for box in self.by_product[line.product].values():
                options.extend(self._box_options(box, unit_kg, rate_card, most_units_priced))
            options.sort(key=lambda option: (-option.max_units, option.cents))
            self._known_options[key] = tuple(options)
        return LineOptions(self._known_options[key], line.units)

    def _box_options(
        self, box: Box, unit_kg: Fraction | None, rate_card: RateCard, most_units_priced: int
    ) -> Iterator[Option]:
        """Yields one option for a box with a fixed price, and one for each step in the price of a rated box.

        A rated box is priced fill by fill, so fills that are larger than the line can need are left out.
        """
        min_units = max(box.min_units, 1)
        max_units = _max_units_within_weight(box, unit_kg)
        box_cents = to_cents(box.cost)
        available = self.available.get(box.name)
        if not box.rated:
            if min_units <= max_units:
                yield Option(box.name, min_units, max_units, box_cents, available)
            return
        fills = range(min_units, min(max_units, most_units_priced) + 1)
        for offer, same_price in itertools.groupby(fills, lambda units: rate_card.best_offer(box, units, unit_kg)):
            if offer is not None:
                step = list(same_price)
                cents = box_cents + offer.cents
                yield Option(box.name, step[0], step[-1], cents, available, offer.carrier, offer.transit_minutes)


def _max_units_within_weight(box: Box, unit_kg: Fraction | None) -> int:
    """Returns the most units that the box holds without passing its weight limit.

    A box with a limit takes no units of unknown weight, since nothing would show that it stays within that limit.
    """
    if box.max_gross_kg is None:
        return box.max_units
    if unit_kg is None or box.tare_kg > box.max_gross_kg:
        return 0
    if unit_kg == 0:
        return box.max_units
    payload_kg = Fraction(box.max_gross_kg - box.tare_kg)
    return min(box.max_units, payload_kg // unit_kg)
