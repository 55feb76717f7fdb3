"""Applies what each file's layout and mapping say of its orders: how they are named, and whether repeats add up."""

from collections.abc import Sequence

import polars as pl

from ..mapping.extracts import Extract
from ..mapping.headers import has_no_order_ids
from .line_keys import IS_ADDED


def with_rows_named(orders: pl.DataFrame, extracts: Sequence[Extract]) -> pl.DataFrame:
    """Makes each row of a file with no order_id an order, named by its file and line, as in orders.csv:7.

    Where one line gives several rows, as with `split`, the second is orders.csv:7.2.
    """
    numbers = [number for number, extract in enumerate(extracts) if has_no_order_ids(extract.layout, extract.source)]
    if not numbers:
        return orders
    place_in_line = pl.col("extract").cum_count().over("file", "line")
    suffix = pl.when(place_in_line > 1).then(pl.format(".{}", place_in_line))
    name = pl.concat_str("file", pl.lit(":"), "line", suffix, ignore_nulls=True)
    return orders.with_columns(order_id=pl.when(pl.col("extract").is_in(numbers)).then(name).otherwise("order_id"))


def with_added_rows_marked(orders: pl.DataFrame, extracts: Sequence[Extract]) -> pl.DataFrame:
    """Adds the column IS_ADDED, if any mapping has repeated = "add"."""
    numbers = [number for number, extract in enumerate(extracts) if extract.source.repeated == "add"]
    if not numbers:
        return orders
    return orders.with_columns(pl.col("extract").is_in(numbers).alias(IS_ADDED))
