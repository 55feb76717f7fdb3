"""Lists the shapes of box that could hold a product, within the problem's limits of size and weight."""

import math
import operator
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import NamedTuple

from ..packing import Box
from ..packing.rate_card import Contents, box_shipment
from ..rating.cards import cargo_of, rounding_of
from .problem import Designed, Goods, Problem

Layout = tuple[int, int, int]
"""The rows, columns and layers of units in a full box."""

_CM2_PER_M2 = 10_000
_GRAM = Decimal("0.001")
_CENT = Decimal("0.01")


class _Measured(NamedTuple):
    shape: Designed
    rounded_volumes: list[Fraction]
    """The box's volume by each `round_cm` that the product's tariffs have."""


def useful_shapes(problem: Problem, goods: Goods, most_units: int) -> list[Designed]:
    """Returns the boxes worth pricing, from the fewest units to the most. No box need hold more than `most_units`.

    A box is left out if another holds as many units with no more volume, tare and cost, however a tariff rounds their
    sides. The boxes are taken in order of volume, so only those already kept can beat the next one.
    """
    allowed = []
    for layout in _layouts(problem, goods, most_units):
        shape = _shape(problem, goods, layout)
        if shape is not None:
            allowed.append(shape)
    roundings = sorted({rounding_of(rate.tariff) for rates in goods.lines for rate in rates} - {""})
    kept: list[_Measured] = []
    for shape in sorted(allowed, key=_least_volume_first):
        measured = _Measured(shape, _rounded_volumes(shape.box, roundings))
        if not any(_is_as_good(earlier, measured, most_units) for earlier in kept):
            kept.append(measured)
    return sorted((measured.shape for measured in kept), key=lambda shape: shape.box.max_units)


def _rounded_volumes(box: Box, roundings: list[str]) -> list[Fraction]:
    if not roundings:
        return []
    _, *rounded_sizes = cargo_of(box_shipment(box, 1, Contents(unit_kg=None)), roundings).sizes
    return [sizes.cm3 for sizes in rounded_sizes]


def _least_volume_first(shape: Designed) -> tuple[Decimal | int, ...]:
    """Returns a sort key by volume. Ties go to the lighter, then the cheaper, the roomier and the more compact box."""
    box = shape.box
    return box.volume_cm3, box.tare_kg, box.cost, -box.max_units, sum(shape.size_cm)


def _is_as_good(first: _Measured, second: _Measured, most_units: int) -> bool:
    """Whether the first holds all that the second would ever be asked to, and is no heavier, dearer or bulkier."""
    box = first.shape.box
    rival = second.shape.box
    holds_as_much = box.max_units >= min(rival.max_units, most_units)
    if not holds_as_much or box.tare_kg > rival.tare_kg or box.cost > rival.cost:
        return False
    return all(map(operator.le, first.rounded_volumes, second.rounded_volumes))


def _layouts(problem: Problem, goods: Goods, most_units: int) -> Iterator[Layout]:
    """Yields the layouts within the longest side allowed that have no row, column or layer to spare.

    A layout has one to spare if it would still hold `most_units` without it.
    """
    inner_side_cm = problem.max_side_cm - problem.padding_cm
    max_rows, max_columns, max_layers = (int(inner_side_cm / unit_side_cm) for unit_side_cm in goods.size_cm)
    for rows in range(1, min(max_rows, most_units) + 1):
        columns_needed = math.ceil(most_units / rows)
        for columns in range(1, min(max_columns, columns_needed) + 1):
            layers_needed = math.ceil(most_units / (rows * columns))
            for layers in range(1, min(max_layers, layers_needed) + 1):
                has_spare_row = (rows - 1) * columns * layers >= most_units
                has_spare_column = rows * (columns - 1) * layers >= most_units
                if not has_spare_row and not has_spare_column:
                    yield rows, columns, layers


def _shape(problem: Problem, goods: Goods, layout: Layout) -> Designed | None:
    """Returns the padded box around a layout, or None if it breaks a limit. Its tare and cost follow its surface."""
    size_cm = tuple(count * side + problem.padding_cm for count, side in zip(layout, goods.size_cm, strict=True))
    length, width, height = size_cm
    surface_m2 = 2 * (length * width + width * height + length * height) / _CM2_PER_M2
    tare_kg = (surface_m2 * problem.tare_kg_per_m2).quantize(_GRAM, ROUND_HALF_UP)
    max_units = units_within_weight(math.prod(layout), goods, problem.max_gross_kg - tare_kg)
    if max_units < 1 or tare_kg > problem.max_gross_kg or _exceeds_length_and_girth(problem, size_cm):
        return None
    box = Box(
        name=f"{goods.product} {'x'.join(map(str, layout))}",
        product=goods.product,
        min_units=1,
        max_units=max_units,
        cost=(surface_m2 * problem.cost_per_m2).quantize(_CENT, ROUND_HALF_UP),
        tare_kg=tare_kg,
        max_gross_kg=problem.max_gross_kg,
        rated=True,
        volume_cm3=length * width * height,
        sides_cm=(length, width, height),
    )
    return Designed(box=box, size_cm=size_cm, layout=layout)


def units_within_weight(units: int, goods: Goods, payload_kg: Decimal) -> int:
    """Returns `units`, or fewer if so many units of the product would weigh more than the payload."""
    if not goods.weight_kg:
        return units
    return min(units, int(payload_kg / goods.weight_kg))


def _exceeds_length_and_girth(problem: Problem, size_cm: tuple[Decimal, ...]) -> bool:
    """Whether the longest side, plus the girth around the other two sides, is over the carrier's limit."""
    if problem.max_length_and_girth_cm is None:
        return False
    length = max(size_cm)
    girth = 2 * (sum(size_cm) - length)
    return length + girth > problem.max_length_and_girth_cm
