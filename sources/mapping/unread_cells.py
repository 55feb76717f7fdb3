"""Keeps the cells of a tariff's columns that are not read. They may be all that tells two rates apart."""

from collections.abc import Sequence

import polars as pl

from ..formats.sheet import NATIVE, Row, as_text
from .headers import Layout

UNREAD_CELLS = "unread cells"
"""Until validation, this column of the tariffs lists each row's unread cells, each with its header."""
UNREAD_CELLS_TYPE = pl.List(pl.Struct({"header": pl.String, "cell": pl.String}))


def unread_cells(rows: Sequence[Row], headers: Sequence[str], layout: Layout) -> pl.Series:
    """Returns the column UNREAD_CELLS for these rows. It is null where every column is read."""
    read_indexes = {field.index for field in layout.fields}
    columns = {}
    for index, header_cell in enumerate(headers):
        header = as_text(header_cell).strip()
        if index not in read_indexes and header in layout.unknown:
            columns[header] = [cells[index] if index < len(cells) else "" for _, cells in rows]
    if not columns or not rows:
        return pl.repeat(None, len(rows), dtype=UNREAD_CELLS_TYPE, eager=True).alias(UNREAD_CELLS)

    texts = pl.DataFrame(list(columns.values()), orient="col")
    cells = [
        pl.struct(header=pl.lit(header), cell=pl.nth(place).str.strip_prefix(NATIVE).str.strip_chars())
        for place, header in enumerate(columns)
    ]
    return texts.select(pl.concat_list(cells).alias(UNREAD_CELLS)).to_series()
