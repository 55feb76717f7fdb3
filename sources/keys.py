"""Applies a table's key: the last file wins, and identical rows count once. Conflicts are left for validation."""

from typing import NamedTuple

import polars as pl

from .tables.declaration import Table, fault_of

KEY = "key"
"""Until validation, this column numbers the distinct keys. It is null where a row's key could not be read."""


class KeyedRows(NamedTuple):
    frame: pl.DataFrame
    overrides: int = 0
    """How many rows a later file replaced."""
    repeats: int = 0
    """How many rows were dropped because their own file has them already."""


def apply_key(table: Table, frame: pl.DataFrame) -> KeyedRows:
    """Returns the rows that stand, which for each key are the distinct rows of the last file that has that key.

    A bad row overrides too, because planning on an older row of its key would give a plausible wrong answer.
    """
    if not table.key:
        return KeyedRows(frame)
    frame = _with_key_numbers(table, frame)
    if frame[KEY].drop_nulls().is_unique().all():
        return KeyedRows(frame)
    latest_rows = _from_last_file_of_each_key(frame)
    distinct_rows = latest_rows.filter(is_first_of_its_kind(table, latest_rows))
    return KeyedRows(
        distinct_rows, overrides=len(frame) - len(latest_rows), repeats=len(latest_rows) - len(distinct_rows)
    )


def key_is_readable(table: Table, frame: pl.DataFrame) -> pl.Expr:
    """True for the rows of a file whose key is filled in as required, and has no fault."""
    required_columns = [name for name in table.key if table.by_name[name].required]
    fault_columns = [fault_of(name) for name in table.key if fault_of(name) in frame.columns]
    return pl.all_horizontal(
        pl.col("line").is_not_null(),
        *(pl.col(name).is_not_null() for name in required_columns),
        *(pl.col(name).is_null() for name in fault_columns),
    )


def _with_key_numbers(table: Table, frame: pl.DataFrame) -> pl.DataFrame:
    """Adds KEY: the index of the first row with the same key. A row whose key is unreadable matches no other row."""
    is_readable = key_is_readable(table, frame)
    first_row_with_key = pl.col(KEY).first().over(is_readable, *table.key)
    return frame.with_row_index(KEY).with_columns(pl.when(is_readable).then(first_row_with_key).alias(KEY))


def _from_last_file_of_each_key(frame: pl.DataFrame) -> pl.DataFrame:
    """Keeps each key's rows from the file whose name sorts last, and every row that has no key."""
    ranked = frame.with_columns(file_rank=pl.col("path").rank("dense"))
    is_from_last_file = pl.col("file_rank") == pl.col("file_rank").max().over(KEY)
    return ranked.filter(pl.col(KEY).is_null() | is_from_last_file).drop("file_rank")


def row_content(table: Table, frame: pl.DataFrame) -> pl.Expr:
    """All that two rows must agree in to be identical: their key, values and faults."""
    fault_columns = [name for name in frame.columns if name.startswith(fault_of(""))]
    return pl.struct(KEY, *table.by_name, *fault_columns)


def is_first_of_its_kind(table: Table, frame: pl.DataFrame) -> pl.Expr:
    """True for the first of some identical rows, and for every row that has no key."""
    return pl.col(KEY).is_null() | row_content(table, frame).is_first_distinct()
