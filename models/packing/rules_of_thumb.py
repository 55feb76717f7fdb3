"""Prices the study's three rules of thumb for packing by hand, as figures to compare a plan with.

The rules are not plans: they ignore how many boxes are available. Each returns None if it cannot pack the line.
"""

import random
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..money import from_cents
from .options import LineOptions, Option, Options
from .problem import RuleCost

_RANDOM_TRIES = 20
"""A random draw can leave units that no box takes. After so many such draws, the rule is taken to have failed."""
_CATALOGUES_REMEMBERED = 1024
_LINES_REMEMBERED = 65_536
"""A day's orders repeat the same few sets of options and the same few thousand lines, so both are remembered."""


class Tally(NamedTuple):
    """What some packed boxes cost, and how many they are."""

    cents: int
    boxes: int


class BoxType(NamedTuple):
    """A box as a packer sees it: one range of units, although its price may step up within that range."""

    min_units: int
    max_units: int
    options: Options

    def tally(self, units: int, boxes: int = 1) -> Tally | None:
        """Returns the tally of so many boxes with `units` in each, or None if this type does not take that fill.

        If there is nothing to pack, no box is used.
        """
        if units == 0 or boxes == 0:
            return Tally(cents=0, boxes=0)
        for option in self.options:
            if option.min_units <= units <= option.max_units:
                return Tally(boxes * option.cents, boxes)
        return None


@lru_cache(maxsize=_CATALOGUES_REMEMBERED)
def box_types(options: Options) -> list[BoxType]:
    """Merges each box's options into one type. Options come largest first, then cheapest, and so do the types."""
    options_by_box: dict[str, list[Option]] = {}
    for option in options:
        options_by_box.setdefault(option.box, []).append(option)
    return [
        BoxType(min_units=steps[-1].min_units, max_units=steps[0].max_units, options=tuple(steps))
        for steps in options_by_box.values()
    ]


def _total(tallies: Sequence[Tally | None]) -> Tally | None:
    """Returns the sum of the tallies, or None if any part could not be packed."""
    cents = 0
    boxes = 0
    for tally in tallies:
        if tally is None:
            return None
        cents += tally.cents
        boxes += tally.boxes
    return Tally(cents, boxes)


def _one_box_type(types: list[BoxType], units: int) -> Tally | None:
    """Rule 1 uses only the largest type whose full boxes leave either nothing or a rest that the same type takes."""
    for box in types:
        full_boxes, rest = divmod(units, box.max_units)
        tally = _total([box.tally(box.max_units, full_boxes), box.tally(rest)])
        if tally is not None:
            return tally
    return None


def _random_boxes(types: list[BoxType], units: int) -> Tally | None:
    """Rule 2 fills boxes of random types. The units seed the draw, so a line gets the same figure on every run."""
    generator = random.Random(units)
    for _ in range(_RANDOM_TRIES):
        tally = _draw_boxes(types, units, generator)
        if tally is not None:
            return tally
    return None


def _draw_boxes(types: list[BoxType], units: int, generator: random.Random) -> Tally | None:
    """Fills one random box after another, and returns their tally, or None if that leaves units that no box takes."""
    tallies = []
    units_left = units
    while units_left:
        usable_types = [box for box in types if box.min_units <= units_left]
        if not usable_types:
            return None
        # Unlike choice(), random() gives the same numbers in every version of Python.
        box = usable_types[int(generator.random() * len(usable_types))]
        units_held = min(units_left, box.max_units)
        tallies.append(box.tally(units_held))
        units_left -= units_held
    return _total(tallies)


def _largest_box_first(types: list[BoxType], units: int) -> Tally | None:
    """Rule 3 fills as many of the largest box as it can, and puts the rest in the cheapest box that takes it."""
    largest = types[0]
    full_boxes, rest = divmod(units, largest.max_units)
    ways_to_pack_rest = [box.tally(rest) for box in types]
    cheapest_for_rest = min((tally for tally in ways_to_pack_rest if tally is not None), default=None)
    return _total([largest.tally(largest.max_units, full_boxes), cheapest_for_rest])


class _Rule(NamedTuple):
    number: int
    name: str
    pack: Callable[[list[BoxType], int], Tally | None]


_RULES = (
    _Rule(1, "one box type", _one_box_type),
    _Rule(2, "random boxes", _random_boxes),
    _Rule(3, "largest box first", _largest_box_first),
)


@lru_cache(maxsize=_LINES_REMEMBERED)
def _tallies_by_rule(line: LineOptions) -> dict[int, Tally | None]:
    """Returns what each rule makes of one line, by the rule's number."""
    types = box_types(line.options)
    return {rule.number: rule.pack(types, line.units) for rule in _RULES}


def rule_costs(lines: Sequence[LineOptions]) -> tuple[RuleCost, ...]:
    """Returns what each rule would cost for a whole order. A rule that fails on any line has no cost."""
    line_tallies = [_tallies_by_rule(line) for line in lines]
    costs = []
    for rule in _RULES:
        total = _total([tallies[rule.number] for tallies in line_tallies])
        if total is None:
            costs.append(RuleCost(rule=rule.number, name=rule.name, cost=None, boxes=None))
        else:
            costs.append(RuleCost(rule=rule.number, name=rule.name, cost=from_cents(total.cents), boxes=total.boxes))
    return tuple(costs)
