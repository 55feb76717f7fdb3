"""Joins several rows of headers into one header for each column.

A header over a group of columns is stored only in the first of them. A workbook says how far it is merged. In CSV the
other cells are simply empty, so a column may or may not belong to the group on its left, and the mapping decides.
"""

from collections.abc import Callable, Sequence

from ...formats.sheet import NATIVE, as_text

Familiarity = Callable[[str], int]
"""Says how surely a mapping knows a header. Zero means that it does not."""


def joined_headers(rows: Sequence[Sequence[str]], are_merges_known: bool, familiarity: Familiarity) -> list[str]:
    """Returns each column's header. Where merges are known, the rows have merged cells in every column they span."""
    width = max(map(len, rows))
    padded_rows = [[*(cell.strip() for cell in cells), *[""] * (width - len(cells))] for cells in rows]
    if len(rows) == 1:
        return padded_rows[0]

    headers: list[str] = []
    column_on_the_left: Sequence[str] = [""] * len(rows)
    for column in zip(*padded_rows, strict=True):
        in_group = column if are_merges_known else _in_group_of(column_on_the_left, column)
        readings = [_joined(_without_repeats(in_group)), _joined(_without_repeats(column))]
        if familiarity(readings[0]) and readings[1] in headers:  # As with 40' under both freight and BAF.
            readings.pop()
        if all(as_text(cell)[:1].isdigit() for cell in column):  # The band from 1 to 1 is no merged cell.
            readings.append(_joined(column))
        header = max(readings, key=familiarity)
        headers.append(header)
        column_on_the_left = in_group if header == readings[0] else column
    return headers


def _in_group_of(left: Sequence[str], column: Sequence[str]) -> list[str]:
    """Returns a column's cells, with the empty ones at its top taken from a group that is open on its left."""
    cells = list(column)
    for level, cell in enumerate(column):
        both_go_on_below = any(left[level + 1 :]) and any(column[level + 1 :])
        if cell or not both_go_on_below:
            break
        cells[level] = left[level]
    return cells


def _without_repeats(cells: Sequence[str]) -> list[str]:
    """Leaves out each cell that repeats the one above, as a cell that is merged down does."""
    return [cell for above, cell in zip(("", *cells), cells, strict=False) if cell != above]


def _joined(cells: Sequence[str]) -> str:
    """Joins the filled cells with a space. A number that stands alone keeps the mark of its type."""
    filled = list(filter(None, cells))
    if len(filled) == 1:
        return filled[0]
    return " ".join(cell.removeprefix(NATIVE) for cell in filled)
