"""Searches for each product's best boxes within the time limit, and joins them into designs.

Only the solver's process imports this module, because it loads Numba and CVXPY.
"""

import time
from collections.abc import Iterator

from ..money import from_cents
from .allocation import cheapest_allocations
from .branch_and_bound import branch_and_bound
from .candidates import IMPOSSIBLE, candidates_for
from .history_cost import HistoryCost, Selection, cheaper
from .local_search import add_one_box, improve_by_restarts
from .problem import Design, Designed, Problem, Result, Settings
from .relaxation import lower_bound_cents

_SEARCH_SHARE = 0.8
"""The share of the time limit that the search plans to use. The rest covers steps that cannot be interrupted."""
_RESTART_SHARE = 1 / 3
"""The share of a selection's time that goes to restarts. The larger part is kept for the bound and the proof."""


class _ProductSearch:
    """One product's best selection so far, and a lower bound on its cost, for each number of boxes."""

    def __init__(self, history: HistoryCost, most_boxes: int, stop_at: float) -> None:
        """Finds a first selection for each number of boxes by adding one box at a time.

        Every single box gets tried, so the selection of one box is already proven. The others start from the floor.
        """
        self.history = history
        self.selections: dict[int, Selection] = {1: add_one_box(history, (), stop_at)}
        self.bounds: dict[int, int] = {1: self.selections[1].cents}
        for count in range(2, min(most_boxes, history.candidate_count) + 1):
            self.selections[count] = add_one_box(history, self.selections[count - 1].boxes, stop_at)
            self.bounds[count] = history.floor_cents

    def improve(self, count: int, time_share: float, stop_at: float) -> None:
        """Looks for a cheaper selection of `count` boxes by local search, within a share of the time that is left.

        It first builds again on the selection of one box fewer, which may have improved since the start.
        """
        rebuilt = add_one_box(self.history, self.selections[count - 1].boxes, stop_at)
        best = cheaper(self.selections[count], rebuilt)
        self.selections[count] = improve_by_restarts(self.history, best, count, _deadline(time_share, stop_at))

    def prove(self, count: int, solver: str, time_share: float, stop_at: float) -> None:
        """Raises the bound for `count` boxes with the linear model, and if a gap is left, by branch and bound.

        Each of the two steps may use `time_share` of the time that is left when it starts.
        """
        best = self.selections[count]
        seconds = _deadline(time_share, stop_at) - time.monotonic()
        self.bounds[count] = lower_bound_cents(self.history, count, best.cents, solver, seconds)
        if self.bounds[count] >= best.cents:
            return
        best, is_proven = branch_and_bound(self.history, best, count, _deadline(time_share, stop_at))
        self.selections[count] = best
        if is_proven:
            self.bounds[count] = best.cents

    def cents_by_count(self) -> dict[int, int]:
        """Returns the cost of the best selection found for each number of boxes."""
        return {count: selection.cents for count, selection in self.selections.items()}

    def designed_boxes(self, count: int) -> list[Designed]:
        """Returns the boxes of the best selection found with at most `count` of them."""
        return [self.history.candidates.boxes[number] for number in self.selections[count].boxes]


def find_designs(problem: Problem, settings: Settings) -> Iterator[Result]:
    """Yields, once, the best design found for each number of boxes. The solver's process runs only generators."""
    stop_at = time.monotonic() + _SEARCH_SHARE * settings.time_limit_seconds
    histories, left_out = _packable_histories(problem)
    reason = _why_no_design(histories, problem.count)
    if reason:
        yield Result(designs={}, left_out=left_out, reason=reason)
        return

    # Every other product needs at least one box.
    most_boxes_for_one_product = problem.count - (len(histories) - 1)
    searches = [_ProductSearch(history, most_boxes_for_one_product, stop_at) for history in histories]
    _improve_and_prove(searches, most_boxes_for_one_product, settings.solver, stop_at)
    designs = _designs(searches, problem.count)
    reason = None if designs else "so few boxes cannot pack every line: raise the count"
    yield Result(designs=designs, left_out=left_out, reason=reason)


def _packable_histories(problem: Problem) -> tuple[list[HistoryCost], dict[str, str]]:
    """Separates the products that boxes can be designed for from the others, which get a reason.

    A product's history is its past order lines. It is packable if each line fits some of the candidate boxes.
    """
    histories = []
    left_out = {}
    for goods in problem.goods:
        history = HistoryCost(candidates_for(problem, goods))
        can_pack_every_line = history.floor_cents < IMPOSSIBLE  # The floor is its cost with all candidates at hand.
        if can_pack_every_line:
            histories.append(history)
        else:
            left_out[goods.product] = "no box within the limits of size and weight has a rate for all its lines"
    return histories, left_out


def _why_no_design(histories: list[HistoryCost], count: int) -> str | None:
    """Returns why a search would be pointless, or None if there are products and `count` allows a box for each."""
    if not histories:
        return "no product fits a box"
    if len(histories) > count:
        products = ", ".join(history.candidates.boxes[0].box.product for history in histories)
        return f"{products} need a box each: raise the count to {len(histories)}"
    return None


def _improve_and_prove(searches: list[_ProductSearch], most_boxes: int, solver: str, stop_at: float) -> None:
    """Works on every selection of two or more boxes, the smallest first, since those are the quickest to prove.

    Each gets an equal share of the time that is left, so the time that one does not need passes to the later ones.
    """
    unproven = [
        (search, count) for count in range(2, most_boxes + 1) for search in searches if count in search.selections
    ]
    for done, (search, count) in enumerate(unproven):
        time_share = 1 / (len(unproven) - done)
        search.improve(count, time_share * _RESTART_SHARE, stop_at)
        search.prove(count, solver, time_share, stop_at)


def _deadline(time_share: float, stop_at: float) -> float:
    """Returns the moment at which this share of the time from now until `stop_at` will have passed."""
    now = time.monotonic()
    return now + (stop_at - now) * time_share


def _designs(searches: list[_ProductSearch], most_boxes: int) -> dict[int, Design]:
    """Returns the cheapest design for each number of boxes with which every line can be packed.

    A design's bound comes from sharing out the boxes again at the products' bounds, since the true best design may
    share them differently from the one that was found.
    """
    allocations = cheapest_allocations([search.cents_by_count() for search in searches], most_boxes)
    bounds = cheapest_allocations([search.bounds for search in searches], most_boxes)
    designs = {}
    for limit, allocation in allocations.items():
        if allocation.cents >= IMPOSSIBLE:
            continue
        boxes: list[Designed] = []
        for search, count in zip(searches, allocation.counts, strict=True):
            boxes.extend(search.designed_boxes(count))
        designs[limit] = Design(
            boxes=tuple(boxes), cost=from_cents(allocation.cents), bound=from_cents(bounds[limit].cents)
        )
    return designs
