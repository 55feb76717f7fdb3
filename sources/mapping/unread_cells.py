"""Keeps the cells of the columns that are not read. They may be all that tells two rates, or two order lines, apart."""

from collections.abc import Sequence

import polars as pl

from ..formats.sheet import NATIVE, Row, Sheet, as_text
from .headers import Layout

UNREAD_CELLS = "unread cells"
"""Until validation, this column lists each row's unread cells, each with its header."""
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


def with_unread_cells_of_repeats(
    orders: pl.DataFrame, sheet: Sheet, headers: Sequence[str], layout: Layout
) -> pl.DataFrame:
    """Adds UNREAD_CELLS to the cells of a sheet of orders, in the rows that share their order and product.

    Keeping them for all rows of a wide export would take much memory, so the sheet is read again if it has such rows.
    """
    if not layout.unknown or "order_id" not in orders.columns:
        return orders
    order_id = pl.col("order_id").str.strip_chars()
    product = pl.col("^product$").str.to_lowercase().str.replace_all(r"\s", "")
    repeats = orders.filter(order_id != "", order_id.is_duplicated())
    lines = set(repeats.filter(pl.struct(order_id, product).is_duplicated())["line"])
    if not lines:
        return orders
    rows = list({line: cells for line, cells in sheet.rows() if line in lines}.items())
    lines_read = pl.Series("line", [line for line, _ in rows], pl.Int64)
    unread = pl.DataFrame([lines_read, unread_cells(rows, headers, layout)])
    return orders.join(unread, on="line", how="left", maintain_order="left")
