"""The default method: an exact dynamic programme for one line, which is a bounded knapsack over its units.

Together, k boxes of an option hold any number of units from k * min_units to k * max_units. The boxes that an option
may use are split into bundles of 1, 2, 4, ... boxes. Any count is a sum of such bundles, so the programme needs only
to take or leave each bundle in turn.

A packing's *score* is its cents times the table's width, plus its number of boxes. There are always fewer boxes than
that width, so the least score has the least cost and, of equal costs, the fewest boxes.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .options import LineOptions, LinePacking, Option, Options, OptionUse, size_class

_IMPOSSIBLE = 2**62
"""The score of a quantity that cannot be packed. It leaves room to add real scores within a 64-bit integer."""
_MAX_TABLE_CELLS = 4_000_000
"""A table of this size takes 32 MB. A line that needs a larger one goes to the CVXPY model."""
_TABLES_REMEMBERED = 32
"""Most tables take a few kB. This limit keeps the memory near 1 GB even if all are of the largest size."""
_PACKINGS_REMEMBERED = 65_536
"""A packing is small, and a day's orders repeat the same few thousand lines."""


class _Bundle(NamedTuple):
    """Some boxes of one option, which are taken or left together. The units and cents are those of all the boxes."""

    option_index: int
    boxes: int
    min_units: int
    max_units: int
    cents: int


class _Table(NamedTuple):
    bundles: list[_Bundle]
    scores: NDArray[np.int64]
    """scores[stage, units] is the least score that packs exactly so many units with the first `stage` bundles."""


def can_solve(line: LineOptions) -> bool:
    """Whether the line's table is small enough to fill, and its scores small enough not to overflow."""
    width = size_class(line.units)
    most_bundles = len(line.options) * width.bit_length()
    dearest_cents = max((option.cents for option in line.options), default=0)
    highest_score = (dearest_cents + 1) * width * width
    return most_bundles * width <= _MAX_TABLE_CELLS and highest_score < _IMPOSSIBLE // 2


@lru_cache(maxsize=_PACKINGS_REMEMBERED)
def cheapest_packing(line: LineOptions) -> LinePacking | None:
    """Returns the cheapest packing of the line, or None if no mix of its options holds exactly its units.

    The packing is read backwards from the table: a bundle was taken wherever its stage lowered the score.
    """
    bundles, scores = _fill_table(line.options, size_class(line.units))
    if scores[-1, line.units] >= _IMPOSSIBLE:
        return None
    boxes_by_option = [0] * len(line.options)
    units_by_option = [0] * len(line.options)
    units_left = line.units
    for stage, bundle in reversed(list(enumerate(bundles))):
        if scores[stage + 1, units_left] < scores[stage, units_left]:
            units_held = _units_in_bundle(bundle, scores[stage], units_left)
            boxes_by_option[bundle.option_index] += bundle.boxes
            units_by_option[bundle.option_index] += units_held
            units_left -= units_held
    return tuple(map(OptionUse, boxes_by_option, units_by_option))


def _units_in_bundle(bundle: _Bundle, scores_before: NDArray[np.int64], units: int) -> int:
    """Returns how many of the units the bundle should hold, so that the earlier bundles pack the rest most cheaply."""
    smallest_rest = max(0, units - bundle.max_units)
    largest_rest = units - bundle.min_units
    cheapest_rest = smallest_rest + int(scores_before[smallest_rest : largest_rest + 1].argmin())
    return units - cheapest_rest


@lru_cache(maxsize=_TABLES_REMEMBERED)
def _fill_table(options: Options, width: int) -> _Table:
    """Returns the least scores of all quantities below `width`. Each stage takes or leaves one more bundle."""
    bundles = [bundle for index, option in enumerate(options) for bundle in _bundles(index, option, width)]
    scores = np.full((len(bundles) + 1, width), _IMPOSSIBLE, np.int64)
    scores[0, 0] = 0
    for stage, bundle in enumerate(bundles):
        if_left = scores[stage]
        # The bundle holds any number of units in its range, so the rest is the best in a window of quantities.
        window = bundle.max_units - bundle.min_units + 1
        best_rest = _trailing_minimum(if_left[: width - bundle.min_units], window)
        if_taken = best_rest + (bundle.cents * width + bundle.boxes)
        scores[stage + 1] = if_left
        scores[stage + 1, bundle.min_units :] = np.minimum(if_left[bundle.min_units :], if_taken)
    return _Table(bundles, scores)


def _bundles(option_index: int, option: Option, width: int) -> list[_Bundle]:
    """Splits the boxes that an option could ever use into bundles of 1, 2, 4, ... boxes, and one of those left over."""
    boxes_left = (width - 1) // option.min_units
    if option.available is not None:
        boxes_left = min(boxes_left, option.available)
    bundles = []
    while boxes_left:
        boxes = min(2 ** len(bundles), boxes_left)
        bundles.append(
            _Bundle(option_index, boxes, boxes * option.min_units, boxes * option.max_units, boxes * option.cents)
        )
        boxes_left -= boxes
    return bundles


def _trailing_minimum(values: NDArray[np.int64], window: int) -> NDArray[np.int64]:
    """Returns, for each position, the least of the `window` values that end there.

    Each pass joins two windows that are already known, so the length covered doubles, and few passes are needed.
    """
    minimum = values.copy()
    covered = 1
    while covered < min(window, len(values)):
        shift = min(covered, window - covered)
        minimum[shift:] = np.minimum(minimum[shift:], minimum[:-shift])
        covered += shift
    return minimum
