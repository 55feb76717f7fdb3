"""Prices one product's history of order lines with any selection of its candidate boxes."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .candidates import IMPOSSIBLE, Candidates, Integers
from .kernels import table_allowing_box, totals_with_each_box


class Selection(NamedTuple):
    """Some candidates, by their numbers, and what the history costs when it is packed in only those boxes."""

    cents: int
    boxes: tuple[int, ...]


def cheaper(incumbent: Selection, challenger: Selection) -> Selection:
    """Returns the selection that costs less. The incumbent wins a tie."""
    return challenger if challenger.cents < incumbent.cents else incumbent


class HistoryCost:
    """Builds cost tables for one product. A cost table holds the least cents by rate card and quantity."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self.candidate_count = len(candidates.boxes)
        self.empty_table = np.full(candidates.line_counts.shape, IMPOSSIBLE, np.int64)
        """The cost table with no boxes, in which only a quantity of zero can be packed."""
        self.empty_table[:, 0] = 0
        self.tables_from = self._tables_from_each_candidate()
        """tables_from[number] is the cost table with that candidate and all the later, larger ones."""
        self.floor_cents = self.total_cents(self.tables_from[0])
        """The cost of the history with every candidate allowed. No selection can cost less."""

    def _tables_from_each_candidate(self) -> list[Integers]:
        """Returns the tables for `tables_from`, by adding one box at a time from the largest down to the smallest."""
        tables = [self.empty_table]
        for candidate in reversed(range(self.candidate_count)):
            tables.append(self.allowing([candidate], tables[-1]))
        return tables[::-1]

    def allowing(self, boxes: Iterable[int], table: Integers) -> Integers:
        """Returns the cost table in which these candidates may be used as well as the boxes of `table`."""
        for box in boxes:
            table = table_allowing_box(table, self.candidates.cents[box], self.candidates.capacities[box])
        return table

    def total_cents(self, table: Integers) -> int:
        """Returns what the whole history costs at the prices in a cost table."""
        return int((table * self.candidates.line_counts).sum())

    def priced(self, boxes: tuple[int, ...]) -> Selection:
        """Returns these candidates as a selection, with what the history costs in them."""
        return Selection(self.total_cents(self.allowing(boxes, self.empty_table)), boxes)

    def with_best_addition(self, boxes: tuple[int, ...], first_candidate: int = 0) -> Selection:
        """Returns these boxes with the one candidate, from `first_candidate` on, that lowers the cost most."""
        totals = totals_with_each_box(
            self.allowing(boxes, self.empty_table),
            self.candidates.cents[first_candidate:],
            self.candidates.capacities[first_candidate:],
            self.candidates.line_counts,
        )
        addition = first_candidate + int(totals.argmin())
        return Selection(int(totals.min()), tuple(sorted({*boxes, addition})))
