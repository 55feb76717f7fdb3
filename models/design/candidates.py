"""The boxes that a product could have, and what each costs at each fill."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..money import to_cents
from ..packing import Box
from ..packing.rates import RateCard
from .problem import Designed, Goods, Problem

NONE = 2**40
"""The cents of a fill that is not allowed."""


class Candidates(NamedTuple):
    """Smallest first."""

    boxes: list[Designed]
    cents: Any
    """By candidate, rate card and units in the box."""
    capacity: Any
    lines: Any
    """By rate card and quantity."""


def _layouts(problem: Problem, goods: Goods, most: int) -> Iterator[tuple[int, int, int]]:
    """None has a spare row, column or layer beyond what `most` units need."""
    rows, columns, layers = (int((problem.max_side_cm - problem.padding_cm) / side) for side in goods.size_cm)
    for r in range(1, min(rows, most) + 1):
        for c in range(1, min(columns, -(-most // r)) + 1):
            for n in range(1, min(layers, -(-most // (r * c))) + 1):
                if max((r - 1) * c * n, r * (c - 1) * n) < most:
                    yield r, c, n


def _designed(problem: Problem, goods: Goods, layout: tuple[int, int, int]) -> Designed | None:
    a, b, c = size = tuple(count * side + problem.padding_cm for count, side in zip(layout, goods.size_cm, strict=True))
    square_metres, girth_limit = 2 * (a * b + b * c + a * c) / 10_000, problem.max_length_and_girth_cm
    tare = (square_metres * problem.tare_kg_per_m2).quantize(Decimal("0.001"), ROUND_HALF_UP)
    units = layout[0] * layout[1] * layout[2]
    units = min(units, int((problem.max_gross_kg - tare) / goods.weight_kg)) if goods.weight_kg else units
    if (
        units < 1
        or tare > problem.max_gross_kg
        or (girth_limit is not None and 2 * sum(size) - max(size) > girth_limit)
    ):
        return None
    box = Box(
        name=f"{goods.product} {'x'.join(map(str, layout))}",
        product=goods.product,
        min_units=1,
        max_units=units,
        cost=(square_metres * problem.cost_per_m2).quantize(Decimal("0.01"), ROUND_HALF_UP),
        tare_kg=tare,
        max_gross_kg=problem.max_gross_kg,
        rated=True,
        volume_cm3=a * b * c,
    )
    return Designed(box=box, size_cm=size, layout=layout)


def candidates(problem: Problem, goods: Goods) -> Candidates:
    """A shape is left out if another holds as much in no more volume and surface, or is no dearer at any fill."""
    longest = max(units for own in goods.lines.values() for units in own)
    most = min(longest, int(problem.max_gross_kg / goods.weight_kg)) if goods.weight_kg else longest
    shapes: list[Designed] = []
    found = filter(None, (_designed(problem, goods, layout) for layout in _layouts(problem, goods, most)))
    for new in sorted(
        found, key=lambda d: (d.box.volume_cm3, d.box.tare_kg, d.box.cost, -d.box.max_units, sum(d.size_cm))
    ):
        units, tare, cost = min(new.box.max_units, most), new.box.tare_kg, new.box.cost
        if not any(old.box.max_units >= units and old.box.tare_kg <= tare and old.box.cost <= cost for old in shapes):
            shapes.append(new)
    shapes.sort(key=lambda designed: designed.box.max_units)
    cents, lines = (
        np.full((len(shapes), len(goods.lines), most + 1), NONE),
        np.zeros((len(goods.lines), longest + 1), np.int64),
    )
    for card, (rates, own) in enumerate(goods.lines.items()):
        lines[card, list(own)], prices = list(own.values()), RateCard(rates)
        for number, box in enumerate(designed.box for designed in shapes):
            for units in range(1, min(box.max_units, most) + 1):
                if price := prices.price(box, units, Fraction(goods.weight_kg)):
                    cents[number, card, units] = to_cents(box.cost) + price[0]
    kept = np.flatnonzero((cents < NONE).any(axis=(1, 2))).tolist()
    for number in list(kept):
        if (cents[kept] <= cents[number]).all(axis=(1, 2)).sum() > 1:
            kept.remove(number)
    capacity = np.array([min(shapes[number].box.max_units, most) for number in kept], np.int64)
    return Candidates([shapes[number] for number in kept], cents[kept], capacity, lines)
