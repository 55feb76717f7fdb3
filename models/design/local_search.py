"""Finds a good selection of boxes for one product quickly, with no proof that it is the best."""

import itertools
import time

import numpy as np

from .history_cost import HistoryCost, Selection, cheaper

_RESTARTS = 12
"""A few restarts are enough, since they only give the branch and bound a good selection to start from."""
_BOXES_REDRAWN = 2
"""Swaps already try every change of one box, so a restart must change two to reach anything new."""


def add_one_box(history: HistoryCost, boxes: tuple[int, ...], stop_at: float) -> Selection:
    """Returns a good selection with one box more: the best addition to these boxes, then improved by swaps."""
    return _improve_by_swaps(history, history.with_best_addition(boxes), stop_at)


def improve_by_restarts(history: HistoryCost, best: Selection, count: int, stop_at: float) -> Selection:
    """Returns the best selection of `count` boxes found by redrawing two boxes at random and then swapping again.

    This escapes a selection that no single swap improves. The draws are seeded, so that runs can be repeated.
    """
    if not 1 < count < history.candidate_count:  # The best single box, or all the boxes, cannot be improved.
        return best
    generator = np.random.default_rng(count)
    for _ in range(_RESTARTS):
        if time.monotonic() > stop_at:
            break
        kept = generator.permutation(best.boxes)[: count - _BOXES_REDRAWN].tolist()
        drawn = generator.choice(history.candidate_count, _BOXES_REDRAWN).tolist()
        restart = history.priced(tuple(sorted({*kept, *drawn})))
        best = cheaper(best, _improve_by_swaps(history, restart, stop_at))
    return best


def _improve_by_swaps(history: HistoryCost, selection: Selection, stop_at: float) -> Selection:
    """Makes the best exchange of one box for another, again and again, until none pays or the time is up."""
    while time.monotonic() < stop_at:
        with_one_removed = itertools.combinations(selection.boxes, len(selection.boxes) - 1)
        best_swap = min(history.with_best_addition(boxes) for boxes in with_one_removed)
        if best_swap.cents >= selection.cents:
            break
        selection = best_swap
    return selection
