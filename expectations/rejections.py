"""Turns the rows that fail an expectation into rejections that name the file, line, column and remedy."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from ..sources.formats.sheet import BROKEN
from ..sources.tables.declaration import WHOLE_ROW, Table, header_of, text_of
from .validations import Expectation

_LONGEST_VALUE_SHOWN = 200

REJECTED_ROWS_SCHEMA = {
    "table_name": pl.String,
    "file": pl.String,
    "line": pl.Int64,
    "column_name": pl.String,
    "value": pl.String,
    "reason": pl.String,
    "row_key": pl.String,
}
_BAD_VALUES_SCHEMA = {"row": pl.UInt32, "column": pl.String, **REJECTED_ROWS_SCHEMA}


@dataclass(frozen=True)
class RejectionRule:
    """Says that the rows which fail an expectation are rejected, for which column, and in what words."""

    expectation: Expectation
    column: str
    reason: Callable[[pl.DataFrame], pl.Expr]
    """Given the failing rows, the words that follow each one's value, such as "is blank". Null spares the row."""


def bad_values(table: Table, failing_rows: pl.DataFrame, rule: RejectionRule) -> pl.DataFrame:
    """The rows of `rejected_rows` for one rule, with the position `row` and our name of the `column` beside them.

    Each quotes the value and the header as the file gave them. A place that a feed added has no line, and is spared.
    """
    text = _column_or_null(failing_rows, text_of(rule.column))
    value = pl.when(~text.str.starts_with(BROKEN)).then(text.str.head(_LONGEST_VALUE_SHOWN))
    if rule.column == WHOLE_ROW:
        subject = pl.lit("the row")
        header = pl.lit(None, pl.String)
    else:
        subject = pl.coalesce(pl.format("'{}'", value), pl.lit(rule.column))
        header = _column_or_null(failing_rows, header_of(rule.column)).fill_null(rule.column)
    reason = rule.reason(failing_rows)
    return failing_rows.filter(pl.col("line").is_not_null(), reason.is_not_null()).select(
        "row",
        column=pl.lit(rule.column),
        table_name=pl.lit(table.name),
        file="file",
        line="line",
        column_name=header,
        value=value,
        reason=subject + " " + reason,
        row_key=_row_key(table),
    )


def first_fault_of_each_value(found: list[pl.DataFrame]) -> pl.DataFrame:
    """All bad values in the order of their rows. A value that fails several rules is reported for the first."""
    all_found = pl.concat([pl.DataFrame(schema=_BAD_VALUES_SCHEMA), *found])
    return all_found.unique(["row", "column"], keep="first", maintain_order=True).sort("row", maintain_order=True)


def with_rejection(rows: pl.DataFrame, rejected_values: pl.DataFrame) -> pl.DataFrame:
    """Adds the column `rejection`: the place and reason of a row's first bad value, and null for a sound row."""
    column = (", column " + pl.col("column_name")).fill_null("")
    rejection = pl.format("{}, line {}{}: {}", "file", "line", column, "reason")
    rejections = rejected_values.unique("row", keep="first").select("row", rejection=rejection)
    return rows.join(rejections, on="row", how="left", maintain_order="left")


def _column_or_null(rows: pl.DataFrame, name: str) -> pl.Expr:
    """A column of text, which is absent where no file has the column that it describes."""
    return pl.col(name) if name in rows.columns else pl.lit(None, pl.String)


def _row_key(table: Table) -> pl.Expr:
    """What identifies a row to its owner: the table's key, or else its required names, such as carrier and lane."""
    required_names = [
        column.name for column in table.columns if (column.required or column.required_unless) and column.kind == "name"
    ]
    columns = table.key or required_names or [pl.lit(None, pl.String)]
    return pl.concat_str(columns, separator=" | ", ignore_nulls=True)
