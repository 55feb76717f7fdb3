"""Finds the order lines that may have been dropped, or may count twice."""

from collections.abc import Iterator

import polars as pl

from ....sources.orders.line_doubts import FEWER_LINES, REPEATED, REPEATED_BUT_FOR_UNREAD
from .doubt import Doubt

_OTHER_PRODUCT = "doubt: other product"
_EXPECTED = {
    REPEATED_BUT_FOR_UNREAD: "No two rows of an order differ only in a column that is not read.",
    REPEATED: "No row of an order is in its file twice.",
    FEWER_LINES: "A later file leaves an order as many lines of a product as it had.",
    _OTHER_PRODUCT: "A line_id keeps its product in later files.",
}


def line_doubts(linked_orders: pl.DataFrame) -> Iterator[Doubt]:
    orders = linked_orders.with_row_index("row")
    if orders["line_id"].count() and orders["path"].n_unique() > 1:
        orders = orders.with_columns(_has_another_product_later().alias(_OTHER_PRODUCT))
    for column, expected in _EXPECTED.items():
        if column in orders.columns:
            rows = orders.select("row", "file", "line", "order_id", remark=column).drop_nulls(["order_id", "remark"])
            yield Doubt(table_name="orders", column_name="line_id", expected=expected, rows=rows, explains=False)


def _has_another_product_later() -> pl.Expr:
    """A remark on each live line whose line_id a later file gives to another product, which may be its substitute."""
    line = ("order_id", pl.col("line_id").str.strip_chars_start("0"))
    is_live = pl.col("status").ne_missing("cancelled")
    last_live_file = pl.when(is_live).then("path").max().over(line)
    remark = pl.format(
        "order {} has {} on line_id {}, and {} gives that line another product. Both count. "
        "If one replaces the other, give this one the status cancelled.",
        *("order_id", "product", "line_id", last_live_file),
    )
    return pl.when(is_live & (pl.col("path") < last_live_file)).then(remark)
