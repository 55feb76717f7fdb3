"""Ends a table at its `last_row`, and notes where the sheet suggests that the table ends elsewhere."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from statistics import median

from ...formats.sheet import Row, as_text
from .addresses import NumberedRow
from .table_position import TablePosition

_STARTS_AS_A_NUMBER = re.compile(r"\W*(?:[A-Z]{1,3}\W+)?\d")
"""Such as 54,50, $9.50, EUR 45 or 01.03.2026."""
_ROWS_COMPARED = 20
"""So many rows of the table show what its data looks like, and so many after it are looked at."""
_FEWEST_CELLS_OF_DATA = 2
_SHARE_OF_A_FULL_ROW = 0.75
"""Below a heading or a footnote, a row counts as data only with this share of the cells that the table's rows have."""


class TableEnd:
    """Gives the rows of a table. Its `notes` are complete once all of them have been taken."""

    def __init__(self, last_row: int | str | None, position: TablePosition) -> None:
        self.notes: list[str] = []
        self._last_row = last_row
        self._position = position
        self._read_positions = position.headers.read_positions

    def rows(self, rows_below_headers: Iterator[NumberedRow]) -> Iterator[Row]:
        """Yields the table's rows. Headers that are repeated among them, as on each page of a print, are left out."""
        repeats = [row.cells for row in self._position.header_rows]
        rows = rows_below_headers if self._last_row is None else self._up_to_last_row(rows_below_headers)
        return ((row.line, row.cells) for row in rows if row.cells not in repeats)

    def _up_to_last_row(self, rows: Iterator[NumberedRow]) -> Iterator[NumberedRow]:
        sample: list[NumberedRow] = []
        first_rows_after_gaps: deque[NumberedRow] = deque(maxlen=_ROWS_COMPARED)
        follows_a_gap = False
        for row in rows:
            if self._is_past_the_end(row, has_begun=bool(sample)):
                self._note_data_below(list(islice(chain([row], rows), _ROWS_COMPARED)), sample)
                break
            if row.is_empty:
                follows_a_gap = bool(sample)
                continue
            if follows_a_gap:
                first_rows_after_gaps.append(row)
            if len(sample) < _ROWS_COMPARED and not first_rows_after_gaps:
                sample.append(row)
            follows_a_gap = False
            yield row
        self._note_early_end(first_rows_after_gaps, sample)

    def _is_past_the_end(self, row: NumberedRow, has_begun: bool) -> bool:
        """An empty row right below the headers only sets them off, and does not end the table."""
        if isinstance(self._last_row, int):
            return row.number > self._last_row + self._position.moved_by
        return has_begun and row.is_empty

    def _note_data_below(self, rows: list[NumberedRow], sample: list[NumberedRow]) -> None:
        """Looks at the next filled row, and past any headings or footnotes at the first row that has several cells."""
        fewest_cells = min(_FEWEST_CELLS_OF_DATA, len(self._read_positions))
        cells_needed = fewest_cells
        for row in rows:
            if row.is_empty:
                continue
            if self._looks_like_data(row, sample, cells_needed):
                self.notes.append(
                    f"row {row.number} looks like data, but is not read, as last_row ends the table above it. "
                    "If it belongs to the table, correct last_row."
                )
                return
            if len(self._filled_positions(row)) >= fewest_cells:
                return
            usual_cells = median([len(self._filled_positions(above)) for above in sample] or [0])
            cells_needed = max(fewest_cells, _SHARE_OF_A_FULL_ROW * usual_cells)

    def _note_early_end(self, first_rows_after_gaps: Sequence[NumberedRow], sample: list[NumberedRow]) -> None:
        """Notes a table that has shrunk, so that `last_row` takes in the footnotes or the table below it."""
        for row in first_rows_after_gaps:
            if not self._looks_like_data(row, sample, min(_FEWEST_CELLS_OF_DATA, len(self._read_positions))):
                self.notes.append(
                    f"row {row.number} follows an empty row and does not look like data, but last_row takes it in. "
                    'If the table ends above it, correct last_row, or set it to "blank".'
                )
                return

    def _looks_like_data(self, row: NumberedRow, sample: list[NumberedRow], cells_needed: float) -> bool:
        """Says whether a row has enough of the cells that are read, and a number where the table has numbers."""
        is_headers = any(row.cells == header_row.cells for header_row in self._position.header_rows)
        if is_headers or len(self._filled_positions(row)) < cells_needed:
            return False
        with_numbers = {position for above in sample for position in self._positions_of_numbers(above)}
        return not with_numbers or not with_numbers.isdisjoint(self._positions_of_numbers(row))

    def _filled_positions(self, row: NumberedRow) -> list[int]:
        return [position for position in self._read_positions if row.cell(position)]

    def _positions_of_numbers(self, row: NumberedRow) -> list[int]:
        return [position for position in self._read_positions if _STARTS_AS_A_NUMBER.match(as_text(row.cell(position)))]
