"""Applies `split`: a row for each part of a value, and for each combination where several columns are split."""

from dataclasses import replace

import polars as pl

from ...formats.limits import MAX_ROWS, UnreadableError
from ...formats.sheet import BROKEN, NATIVE
from .cell_texts import is_blank, trimmed
from .field_cells import FieldCells


def split_rows(cells: FieldCells, separators: dict[str, str], notes: list[str]) -> FieldCells:
    """Returns the rows of all parts, in their order. Each keeps its line."""
    parts = {}
    for name, separator in separators.items():
        if not cells.names_for(name):
            notes.append(f"split names {name}, which no header, cell or constant gives.")
        parts |= {field: _parts(pl.col(field), separator) for field in cells.names_for(name)}
    if not parts:
        return cells

    frame = cells.frame.with_columns(**parts)
    rows_of_each = pl.lit(1.0)  # A float cannot overflow.
    for name in parts:
        rows_of_each *= pl.col(name).list.len().fill_null(1)
    row_count = frame.select(rows_of_each.sum()).item()
    if row_count > MAX_ROWS:
        raise UnreadableError(
            f"split would make {row_count:,.0f} rows, over the limit of {MAX_ROWS:,}. Use zones for long lists."
        )
    for name in parts:
        frame = frame.explode(name)
    return replace(cells, frame=frame)


def _parts(cell: pl.Expr, separator: str) -> pl.Expr:
    """Returns the list of a cell's filled parts, or null if it has none. N/A and a typed number are one part."""
    is_whole = is_blank(cell) | cell.str.contains(f"^[{NATIVE}{BROKEN}]")
    parts = cell.str.split(separator).list.eval(trimmed(pl.element())).list.drop_nulls()
    return pl.when(is_whole).then(pl.concat_list(cell)).when(parts.list.len() > 0).then(parts)
