"""Finds a mapped table's headers: where `header_row` says, else a few rows away, or by a search if it is unset."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from ...formats.limits import HEADER_SEARCH_ROWS, UnreadableError
from ...formats.sheet import KEYS_LINE, Sheet
from ..table_sources import TableSource
from .addresses import NumberedRow, numbered_rows, row_and_position
from .mapped_headers import HeaderMatcher, MappedHeaders
from .merged_cells import spread_across

FARTHEST_MOVE = 20
"""Headers are looked for this many rows above and below the place that the mapping gives."""
_CLEARLY_FARTHER = 3
"""Of two places that fit, the nearer is taken only if the other is over this many times as far."""


class TwoPlacesError(UnreadableError):
    """The headers are not where the mapping says, and two other places have them."""


@dataclass(frozen=True)
class TablePosition:
    """A place in the sheet for the headers, and how they fit there."""

    header_rows: list[NumberedRow]
    headers: MappedHeaders
    moved_by: int = 0
    """How many rows lower the headers are than the mapping says."""

    @property
    def fits_wholly(self) -> bool:
        has_empty_row = any(row.is_empty for row in self.header_rows)
        return self.headers.is_usable and not self.headers.unmatched_keys and not has_empty_row


class SheetTop:
    """The first rows of a sheet, which hold its headers and every cell that the mapping names."""

    def __init__(self, table_source: TableSource, sheet: Sheet) -> None:
        self.matcher = HeaderMatcher(table_source)
        self.rows: dict[int, NumberedRow] = {}
        self._source = table_source.source
        self._sheet = sheet
        self._later_rows = numbered_rows(sheet)

        rows_of_cells = [row_and_position(address)[0] for address in self._source.cells.values()]
        last_named_row = max((*self._source.header_rows, *rows_of_cells), default=0) + FARTHEST_MOVE
        filled_rows_wanted = 0 if self._source.header_rows else HEADER_SEARCH_ROWS
        for row in self._later_rows:
            self.rows[row.number] = row
            filled_rows_wanted -= not row.is_empty
            if row.number >= last_named_row and filled_rows_wanted <= 0:
                break

    def row(self, number: int) -> NumberedRow:
        """Returns the row of that number, which is empty if the sheet has none."""
        return self.rows.get(number) or NumberedRow(number, number, [])

    def rows_below(self, number: int) -> Iterator[NumberedRow]:
        """Returns the rest of the sheet. It can be taken only once."""
        return chain((row for row in self.rows.values() if row.number > number), self._later_rows)

    def table_position(self) -> TablePosition | None:
        """Returns where the headers are, or else where they fit best. It is None if that place has no text at all."""
        if self.row(1).line == KEYS_LINE:
            position = self._position((1,))
        elif self._source.header_rows:
            position = self._position_near_header_row()
        else:
            position = self._searched_position()
        return position if position and any(position.headers.headers) else None

    def _position(self, numbers: tuple[int, ...], moved_by: int = 0) -> TablePosition:
        rows = [self.row(number + moved_by) for number in numbers]
        merges = [self._sheet.merged_across.get(row.line, []) for row in rows]
        cells = [spread_across(row.cells, spans) for row, spans in zip(rows, merges, strict=True)]
        if len(rows) == 1:  # One header over two columns does not say what each of them holds.
            cells = [rows[0].cells]
        return TablePosition(rows, self.matcher.match(cells, are_merges_known=any(merges)), moved_by)

    def _searched_position(self) -> TablePosition | None:
        """Returns the first of the rows that fit best. One match alone does not end the search, as a title may fit."""
        filled_rows = [row for row in self.rows.values() if not row.is_empty]
        positions = []
        for row in filled_rows[:HEADER_SEARCH_ROWS]:
            position = self._position((row.number,))
            if position.fits_wholly and position.headers.match_count > 1:
                return position
            positions.append(position)
        return max(positions, key=_goodness, default=None)

    def _position_near_header_row(self) -> TablePosition:
        """Returns the stated place, unless the headers have clearly moved from it.

        Where the stated rows are headers with a flaw, a second table further down must not be taken for this one.
        """
        numbers = self._source.header_rows
        stated = self._position(numbers)
        if stated.fits_wholly:
            return stated

        moves = sorted(range(max(1 - numbers[0], -FARTHEST_MOVE), FARTHEST_MOVE + 1), key=abs)
        better = []
        for position in (self._position(numbers, move) for move in moves if move):
            overlaps = abs(position.moved_by) <= numbers[-1] - numbers[0]
            is_far_better = position.headers.match_count >= 2 * stated.headers.match_count
            if _goodness(position) > _goodness(stated) and (overlaps or is_far_better):
                better.append(position)
        if not better:
            return stated
        best_goodness = max(map(_goodness, better))
        nearest, *rivals = [position for position in better if _goodness(position) == best_goodness]
        if nearest.headers.is_usable and rivals and abs(rivals[0].moved_by) <= _CLEARLY_FARTHER * abs(nearest.moved_by):
            raise TwoPlacesError(
                f"header_row names row {numbers[0]}, which does not hold the headers. Both row "
                f"{nearest.header_rows[0].number} and row {rivals[0].header_rows[0].number} do. Correct header_row."
            )
        return nearest


def _goodness(position: TablePosition) -> tuple[bool, bool, int]:
    return position.fits_wholly, position.headers.is_usable, position.headers.match_count
