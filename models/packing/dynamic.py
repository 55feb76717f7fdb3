"""The default method: a bounded knapsack over the units of one line. Of equal costs, it takes the fewest boxes.

k boxes of a type hold any number of units from k * least to k * most. Each type's count is split into bundles of
1, 2, 4, ... boxes, and each bundle is taken or left.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .options import Choice, Options

_IMPOSSIBLE = 2**62
_MAX_CELLS = 4_000_000


def _size(units: int) -> int:
    """Lines of about the same size share one table."""
    return max(256, 1 << units.bit_length())


def fits(options: Options, units: int) -> bool:
    """Whether the table is small enough, and its sums cannot overflow."""
    size = _size(units)
    dearest = max((option.cents + 1 for option in options), default=0)
    return size * size.bit_length() * len(options) <= _MAX_CELLS and dearest * size * size < _IMPOSSIBLE // 2


@lru_cache(maxsize=65536)
def cheapest(options: Options, units: int) -> Choice | None:
    bundles, table = _table(options, _size(units))
    if table[-1, units] >= _IMPOSSIBLE:
        return None
    boxes, packed = [0] * len(options), [0] * len(options)
    for stage in reversed(range(len(bundles))):
        if table[stage + 1, units] < table[stage, units]:
            index, count = bundles[stage]
            low = max(0, units - count * options[index].most)
            rest = low + int(table[stage, low : units - count * options[index].least + 1].argmin())
            boxes[index] += count
            packed[index] += units - rest
            units = rest
    return tuple(zip(boxes, packed, strict=True))


@lru_cache(maxsize=32)
def _table(options: Options, size: int) -> tuple[list[tuple[int, int]], NDArray[np.int64]]:
    """Row s holds, for each number of units, the least cents * size + boxes that packs it with the first s bundles."""
    bundles = []
    for index, option in enumerate(options):
        left, count = min((size - 1) // option.least, size if option.available is None else option.available), 1
        while left:
            bundles.append((index, min(count, left)))
            left, count = left - min(count, left), count * 2
    table = np.full((len(bundles) + 1, size), _IMPOSSIBLE, np.int64)
    table[0, 0] = 0
    for stage, (index, count) in enumerate(bundles):
        option, before = options[index], table[stage]
        least = count * option.least
        best = _trailing_minimum(before[: size - least], count * (option.most - option.least) + 1)
        table[stage + 1] = before
        table[stage + 1, least:] = np.minimum(before[least:], best + count * (option.cents * size + 1))
    return bundles, table


def _trailing_minimum(values: NDArray[np.int64], width: int) -> NDArray[np.int64]:
    """The least of each value and the width - 1 before it."""
    best, covered = values.copy(), 1
    while covered < min(width, len(values)):
        step = min(covered, width - covered)
        best[step:] = np.minimum(best[step:], best[:-step])
        covered += step
    return best
