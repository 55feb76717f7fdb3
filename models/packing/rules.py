"""The study's three rules of thumb, as figures to compare with. They ignore how many boxes are available."""

import random
from collections.abc import Sequence
from functools import lru_cache

from ..money import from_cents
from .options import Options
from .problem import RuleCost

Tally = tuple[int, int] | None  # Cents and boxes.
_RANDOM_TRIES = 20


def _one_type(options: Options, units: int) -> Tally:
    for option in options:
        full, rest = divmod(units, option.most)
        if rest == 0 or rest >= option.least:
            return (full + (rest > 0)) * option.cents, full + (rest > 0)
    return None


def _random_boxes(options: Options, units: int) -> Tally:
    """One seeded draw, made again if it leaves units that no box takes."""
    draw = random.Random(units)
    for _ in range(_RANDOM_TRIES):
        left, cents, boxes = units, 0, 0
        while possible := [option for option in options if option.least <= left]:
            option = possible[int(draw.random() * len(possible))]
            left, cents, boxes = max(0, left - option.most), cents + option.cents, boxes + 1
        if left == 0:
            return cents, boxes
    return None


def _largest_first(options: Options, units: int) -> Tally:
    full, rest = divmod(units, options[0].most)
    if rest == 0:
        return full * options[0].cents, full
    fitting = [option.cents for option in options if option.least <= rest <= option.most]
    return (full * options[0].cents + min(fitting), full + 1) if fitting else None


_RULES = (("one box type", _one_type), ("random boxes", _random_boxes), ("largest box first", _largest_first))


@lru_cache(maxsize=65536)
def _tallies(options: Options, units: int) -> tuple[Tally, ...]:
    return tuple(rule(options, units) for _, rule in _RULES)


def rule_costs(lines: Sequence[tuple[Options, int]]) -> tuple[RuleCost, ...]:
    costs = []
    for index, tallies in enumerate(zip(*(_tallies(*line) for line in lines), strict=True)):
        cents, boxes = (None, None) if None in tallies else map(sum, zip(*tallies, strict=True))
        cost = None if cents is None else from_cents(cents)
        costs.append(RuleCost(rule=index + 1, name=_RULES[index][0], cost=cost, boxes=boxes))
    return tuple(costs)
