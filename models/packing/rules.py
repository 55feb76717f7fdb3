"""The study's three rules of thumb, as figures to compare with. They ignore how many boxes are available."""

import random
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..money import from_cents
from .options import Options
from .problem import RuleCost

Tally = tuple[int, int] | None  # Cents and boxes.
_RANDOM_TRIES = 20


class BoxType(NamedTuple):
    least: int
    most: int
    options: Options

    def filled(self, units: int, count: int = 1) -> Tally:
        if not (units and count):
            return 0, 0
        return next(((count * o.cents, count) for o in self.options if o.least <= units <= o.most), None)


@lru_cache(maxsize=1024)
def box_types(options: Options) -> list[BoxType]:
    """Largest first, then cheapest."""
    boxes = (tuple(o for o in options if o.box == box) for box in dict.fromkeys(option.box for option in options))
    return [BoxType(own[-1].least, own[0].most, own) for own in boxes]


def _added(tallies: Sequence[Tally]) -> Tally:
    known = [tally for tally in tallies if tally]
    return (sum(cents for cents, _ in known), sum(boxes for _, boxes in known)) if len(known) == len(tallies) else None


def _one_type(types: list[BoxType], units: int) -> Tally:
    tallies = (_added([box.filled(box.most, units // box.most), box.filled(units % box.most)]) for box in types)
    return next(filter(None, tallies), None)


def _random_boxes(types: list[BoxType], units: int) -> Tally:
    """One seeded draw, made again if it leaves units that no box takes."""
    draw = random.Random(units)
    for _ in range(_RANDOM_TRIES):
        left, tallies = units, []
        while possible := [box for box in types if box.least <= left]:
            box = possible[int(draw.random() * len(possible))]
            tallies.append(box.filled(min(left, box.most)))
            left = max(0, left - box.most)
        if left == 0 and (tally := _added(tallies)):
            return tally
    return None


def _largest_first(types: list[BoxType], units: int) -> Tally:
    full, rest = divmod(units, types[0].most)
    return _added(
        [types[0].filled(types[0].most, full), min(filter(None, (box.filled(rest) for box in types)), default=None)]
    )


_RULES = (("one box type", _one_type), ("random boxes", _random_boxes), ("largest box first", _largest_first))


@lru_cache(maxsize=65536)
def _tallies(options: Options, units: int) -> tuple[Tally, ...]:
    return tuple(rule(box_types(options), units) for _, rule in _RULES)


def rule_costs(lines: Sequence[tuple[Options, int]]) -> tuple[RuleCost, ...]:
    costs = []
    for index, tallies in enumerate(zip(*(_tallies(*line) for line in lines), strict=True)):
        cents, boxes = _added(tallies) or (None, None)
        cost = None if cents is None else from_cents(cents)
        costs.append(RuleCost(rule=index + 1, name=_RULES[index][0], cost=cost, boxes=boxes))
    return tuple(costs)
