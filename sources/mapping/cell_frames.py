"""Puts the rows below a sheet's headers into a frame of text."""

from collections.abc import Iterator
from itertools import chain, islice

import polars as pl

from ..formats.limits import MAX_ROWS, refuse_too_many
from ..formats.sheet import Row
from ..tables.declaration import WHOLE_ROW, fault_of
from .header_row import HeaderRow
from .headers import Layout
from .unread_cells import unread_cells

_ROWS_IN_A_CHUNK = 20_000
"""Rows go into Polars this many at a time, so that few are Python objects at once."""


def cells_below(
    header_row: HeaderRow,
    unread_rows: Iterator[Row],
    delimiter: str | None,
    keep_unread: bool,
    layout: Layout | None = None,
) -> pl.DataFrame:
    """Returns the cells of all rows below the headers. Repeats of the headers, as in joined exports, are left out.

    `layout` says which cells to take, where those are not simply the fields of the headers.
    """
    _, header_cells = header_row.row
    headers = list(header_cells)
    data_rows = ((line, cells) for line, cells in chain(header_row.rows_below, unread_rows) if cells != headers)

    chunks = []
    row_count = 0
    while True:
        rows = list(islice(data_rows, _ROWS_IN_A_CHUNK))
        row_count += len(rows)
        refuse_too_many(row_count, MAX_ROWS, "rows")
        chunk = _frame_of_cells(rows, layout or header_row.layout, delimiter)
        if keep_unread:
            chunk = chunk.with_columns(unread_cells(rows, headers, header_row.layout))
        chunks.append(chunk)
        if len(rows) < _ROWS_IN_A_CHUNK:
            return pl.concat(chunks)


def _frame_of_cells(rows: list[Row], layout: Layout, delimiter: str | None) -> pl.DataFrame:
    """Returns some rows as a frame of text. A short row is padded with blanks.

    A row of a text file with more filled cells than headers gets a fault, because an unquoted delimiter may have
    shifted its values into the wrong columns.
    """
    width = layout.width
    too_long = f"has more cells than the {width} headers. Put quotes around values that hold '{delimiter}'."
    faults: list[str | None] = [None] * len(rows)
    cells_by_row = [cells for _, cells in rows]
    for index, cells in enumerate(cells_by_row):
        if len(cells) < width:
            padding = [""] * (width - len(cells))
            cells_by_row[index] = [*cells, *padding]
        elif len(cells) > width and delimiter and any(cell.strip() for cell in cells[width:]):
            faults[index] = too_long

    columns = [
        pl.Series("line", [line for line, _ in rows], pl.Int64),
        pl.Series(fault_of(WHOLE_ROW), faults, pl.String),
    ]
    for field in layout.fields:
        columns.append(pl.Series(field.name, [cells[field.index] for cells in cells_by_row], pl.String))
    return pl.DataFrame(columns)
