"""Decides which rows of the orders are lines of their own, which repeat a line, and which a later file replaces.

A line is known by its order_id, line_id and product. A row with no line_id stands for all of its product on its order.
So it replaces each line that earlier files have of that product, and any later line of that product replaces it.
"""

import polars as pl

from ..keys import KEY, KeyedRows, is_first_of_its_kind, key_is_readable
from ..tables.goods import ORDERS
from .line_doubts import with_conflicts_explained, with_doubt_on_fewer_lines, with_doubt_on_repeats

IS_ADDED = "is added"
"""Marks the rows whose mapping has repeated = "add". The column is absent if no mapping has."""
PRODUCT_LINE = "product_line"
"""Numbers the lines that one order has of one product, from 1."""
OWN_LINE_ID = "own_line_id"
"""The line_id, unless another line of the order and product has it too, as rows that are added may."""

_ORDER_AND_PRODUCT = ("order_id", "product")
_ROW = "row in all files"
_IS_READABLE = "key is readable"
_LINE_KEY = "line key"
"""The line_id without leading zeros, since one export may write 00010 and the next one 10."""


def apply_line_key(orders: pl.DataFrame) -> KeyedRows:
    """Returns the lines that stand, each with its KEY and PRODUCT_LINE. Rows that share a KEY are in conflict."""
    orders = orders.with_row_index(KEY)
    orders = orders.with_columns(pl.lit(1, pl.Int32).alias(PRODUCT_LINE), pl.col("line_id").alias(OWN_LINE_ID))
    shares_its_product = orders.select(pl.struct(_ORDER_AND_PRODUCT).is_duplicated()).to_series()
    if not shares_its_product.any():
        return KeyedRows(orders)

    orders = orders.with_columns(pl.col(KEY).alias(_ROW))
    rows_sharing_a_product = _with_shared_keys(orders.filter(shares_its_product))
    latest_rows = _without_replaced_rows(rows_sharing_a_product)
    distinct_rows = _without_repeats(latest_rows)
    lines = _numbered(distinct_rows).drop(_IS_READABLE, _LINE_KEY)
    all_lines = pl.concat([orders.filter(~shares_its_product), lines], how="diagonal")
    return KeyedRows(
        all_lines.sort(_ROW).drop(_ROW),
        overrides=len(rows_sharing_a_product) - len(latest_rows),
        repeats=len(latest_rows) - len(lines),
    )


def _with_shared_keys(rows: pl.DataFrame) -> pl.DataFrame:
    """Gives one KEY to the rows that stand for one line. A row that is added, or is unreadable, keeps its own."""
    rows = rows.with_columns(
        key_is_readable(ORDERS, rows).alias(_IS_READABLE),
        pl.col("line_id").str.strip_chars_start("0").alias(_LINE_KEY),
    )
    may_share = pl.col(_IS_READABLE)
    if IS_ADDED in rows.columns:
        may_share &= ~pl.col(IS_ADDED)
    first_row_of_line = pl.col(KEY).first().over(may_share, *_ORDER_AND_PRODUCT, _LINE_KEY)
    return rows.with_columns(pl.when(may_share).then(first_row_of_line).otherwise(KEY).alias(KEY))


def _without_replaced_rows(rows: pl.DataFrame) -> pl.DataFrame:
    if rows["path"].n_unique() == 1:
        return rows
    with_paths_ranked = rows.with_columns(pl.col("path").rank("dense"))
    is_replaced = with_paths_ranked.select(_is_replaced()).to_series()
    return with_doubt_on_fewer_lines(rows, is_replaced).filter(~is_replaced)


def _without_repeats(rows: pl.DataFrame) -> pl.DataFrame:
    """Keeps the first of rows that are read alike. Those that still share a KEY are left for validation to reject."""
    if rows[KEY].is_unique().all():
        return rows
    distinct_rows = with_doubt_on_repeats(rows).filter(is_first_of_its_kind(ORDERS, rows))
    return with_conflicts_explained(distinct_rows)


def _is_replaced() -> pl.Expr:
    """True for a row whose line is also in a file whose name sorts later. A bad row replaces others too."""
    file = pl.when(_IS_READABLE).then("path")
    has_no_line_id = pl.col(_LINE_KEY).is_null()
    last_file_with_product = file.max().over(_ORDER_AND_PRODUCT)
    last_file_with_line = pl.max_horizontal(
        file.max().over(*_ORDER_AND_PRODUCT, _LINE_KEY),
        pl.when(has_no_line_id).then(file).max().over(_ORDER_AND_PRODUCT),
    )
    last_file = pl.when(has_no_line_id).then(last_file_with_product).otherwise(last_file_with_line)
    return (file < last_file).fill_null(False)


def _numbered(lines: pl.DataFrame) -> pl.DataFrame:
    """Sets PRODUCT_LINE and OWN_LINE_ID. Lines go by line_id and then quantity, whatever their order in the file."""
    shorter_id_first = pl.col(_LINE_KEY).str.len_chars()
    in_order = lines.sort(shorter_id_first, _LINE_KEY, "quantity", _ROW, nulls_last=True)
    numbers = pl.col(_ROW).cum_count().over(_ORDER_AND_PRODUCT).cast(pl.Int32)
    own_line_id = pl.when(pl.struct(*_ORDER_AND_PRODUCT, _LINE_KEY).is_unique()).then("line_id")
    return in_order.with_columns(numbers.alias(PRODUCT_LINE), own_line_id.alias(OWN_LINE_ID))
