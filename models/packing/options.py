"""Lists the options of a line: the boxes that it can use, with weight limits turned into units and shipping priced."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..money import to_cents
from .problem import Box, Line, Rate
from .rate_card import Contents, LaneCard, Offer, box_shipment, contents_of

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


class _PricedBoxes(NamedTuple):
    """What similar lines share: their options, and the rates that were withheld from their boxes."""

    options: Options
    withheld: dict[str, int]
    """Each reason, with the fewest units in a box that met it."""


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

        self._cards_by_rates: dict[tuple[Rate, ...], LaneCard] = {}
        self._cards_by_identity: dict[int, LaneCard] = {}
        self._known_boxes: dict[tuple[str, Contents, LaneCard, int], _PricedBoxes] = {}

    def rate_card(self, rates: tuple[Rate, ...]) -> LaneCard:
        """Returns the one card that stands for all equal tuples of rates.

        Comparing tuples of rates is slow, and most orders share the very same tuple, so its identity is tried first.
        """
        if id(rates) not in self._cards_by_identity:
            if rates not in self._cards_by_rates:
                self._cards_by_rates[rates] = LaneCard(rates)
            self._cards_by_identity[id(rates)] = self._cards_by_rates[rates]
        return self._cards_by_identity[id(rates)]

    def line_options(self, line: Line, rate_card: LaneCard) -> LineOptions:
        """Returns the line's options, largest first and then cheapest."""
        return LineOptions(self._priced_boxes(line, rate_card).options, line.units)

    def withheld_rates(self, line: Line, rate_card: LaneCard) -> list[str]:
        """Returns the reasons of the rates that a surcharge withholds from some box that the line could fill."""
        withheld = self._priced_boxes(line, rate_card).withheld
        return [reason for reason, units in withheld.items() if units <= line.units]

    def _priced_boxes(self, line: Line, rate_card: LaneCard) -> _PricedBoxes:
        """Prices the boxes of the line's product. Similar lines reuse the same prices."""
        contents = contents_of(line)
        most_units_priced = size_class(line.units)
        key = (line.product, contents, rate_card, most_units_priced)
        priced = self._known_boxes.get(key)
        if priced is None:
            priced = self._price_boxes(*key)
            self._known_boxes[key] = priced
        return priced

    def _price_boxes(self, product: str, contents: Contents, rate_card: LaneCard, most_units: int) -> _PricedBoxes:
        """Gives one option to a box with a fixed price, and one for each step in the price of a rated box.

        A rated box is priced fill by fill, so fills that are larger than `most_units` are left out.
        """
        options: list[Option] = []
        withheld: dict[str, int] = {}
        for box in self.by_product[product].values():
            fills = possible_fills(box, contents.unit_kg)
            available = self.available.get(box.name)
            if box.rated:
                offers = {}
                for units in range(fills.start, min(fills.stop, most_units + 1)):
                    offers[units], reasons = rate_card.bids(box_shipment(box, units, contents))
                    for reason in reasons:
                        withheld[reason] = min(units, withheld.get(reason, units))
                options.extend(_price_steps(box, offers, available))
            elif fills:
                options.append(Option(box.name, fills[0], fills[-1], to_cents(box.cost), available))
        options.sort(key=lambda option: (-option.max_units, option.cents))
        return _PricedBoxes(tuple(options), withheld)


def _price_steps(box: Box, offers: Mapping[int, Offer | None], available: int | None) -> Iterator[Option]:
    """Yields an option for each run of fills that have the same offer. `offers` are by the units in the box."""
    box_cents = to_cents(box.cost)
    for offer, same_price in itertools.groupby(offers, offers.get):
        if offer is not None:
            step = list(same_price)
            cents = box_cents + offer.cents
            yield Option(box.name, step[0], step[-1], cents, available, offer.carrier, offer.transit_minutes)


def possible_fills(box: Box, unit_kg: Fraction | None) -> range:
    """Returns the numbers of units that the box can hold, within its weight limit."""
    return range(max(box.min_units, 1), _max_units_within_weight(box, unit_kg) + 1)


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
