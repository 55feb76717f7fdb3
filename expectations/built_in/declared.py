"""Generates an input table's built-in suite from its declaration in sources/tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from ...sources.keys import KEY
from ...sources.tables.declaration import NUMERIC, WHOLE_ROW, Column, Table, fault_of
from ...workspace.names import hint
from ..rejections import RejectionRule
from ..validations import Expectation, expect_between

_FIRST_FAULT = "unreadable value"
_MOST_HINTS = 200
_MOST_COMPARISONS_FOR_HINTS = 200_000
"""Finding the nearest known name is slow, so a long list of names gives hints for fewer unknown ones."""

_READABLE = Expectation(
    type="expect_column_values_to_be_null",
    kwargs={"column": _FIRST_FAULT},
    description="Each value can be read as its column's type, and fits the rest of its row.",
)
"""One expectation serves all columns, because each costs about 20 ms however few the rows are."""


@dataclass(frozen=True)
class KnownNames:
    """The names that a table such as `locations` lists. Other tables may use no others."""

    table_name: str
    sound: list[str]
    rejected: set[str]
    """Names that are listed, but in a row that is rejected."""


def with_helper_columns(rows: pl.DataFrame) -> pl.DataFrame:
    """Adds the column that the suite tests for unreadable values: the first fault that reading found in the row."""
    faults = pl.col(f"^{fault_of('')}.*$")
    return rows.with_columns(pl.coalesce(faults, pl.lit(None, pl.String)).alias(_FIRST_FAULT))


def declared_rules(table: Table, rows: pl.DataFrame, known_names: Mapping[str, KnownNames]) -> Iterator[RejectionRule]:
    """The table's rules, most basic first. `known_names` is by domain. A blank column needs no range or list."""
    for name in (WHOLE_ROW, *table.by_name):
        if fault_of(name) in rows.columns:
            yield _readable(name)
    for column in table.columns:
        if column.required:
            yield _filled_in(column)
        if rows[column.name].count() == 0:
            continue
        if column.kind in NUMERIC:
            yield _in_range(column)
        if column.domain is not None and column.domain in known_names:
            yield _listed(column, known_names[column.domain])
    if table.key:
        yield _no_conflict(table)


def _readable(column_name: str) -> RejectionRule:
    """Rejects a value that could not be read, for the reason that reading recorded."""
    return RejectionRule(_READABLE, column_name, lambda _rows: pl.col(fault_of(column_name)))


def _filled_in(column: Column) -> RejectionRule:
    expectation = Expectation(
        type="expect_column_values_to_not_be_null",
        kwargs={"column": column.name},
        column_name=column.name,
        description=f"{column.name} is filled in.",
    )
    return RejectionRule(expectation, column.name, lambda _rows: pl.lit("is blank. Fill it in."))


def _in_range(column: Column) -> RejectionRule:
    allowed = f"above {column.low:g}" if column.positive else f"at least {column.low:g}"
    if column.high:
        allowed += f" and at most {column.high:,.0f}"
    expectation = expect_between(
        column.name,
        f"{column.name} is {allowed}.",
        min_value=column.low,
        max_value=column.high,
        strict_min=column.positive,
    )
    return RejectionRule(expectation, column.name, lambda _rows: pl.lit(f"is out of range. It must be {allowed}."))


def _listed(column: Column, known: KnownNames) -> RejectionRule:
    """Rejects a name that the list of known names lacks."""
    expectation = Expectation(
        type="expect_column_values_to_be_in_set",
        kwargs={"column": column.name, "value_set": known.sound or [""]},  # The library refuses an empty set.
        column_name=column.name,
        description=f"{column.name} is listed in {known.table_name}.",
    )
    return RejectionRule(expectation, column.name, lambda rows: _why_unknown(rows[column.name], known))


def _why_unknown(names: pl.Series, known: KnownNames) -> pl.Expr:
    """The reason for each unknown name: that its own row is rejected, or that it is missing, with the nearest name."""
    unknown_names = names.unique(maintain_order=True).to_list()
    hint_count = min(_MOST_HINTS, _MOST_COMPARISONS_FOR_HINTS // max(len(known.sound), 1))
    missing = f"is not in {known.table_name}."
    reasons = {name: missing + (hint(name, known.sound) or " Add it there.") for name in unknown_names[:hint_count]}
    for name in known.rejected.intersection(unknown_names):
        reasons[name] = f"has its own row in {known.table_name} rejected. Mend that row."
    return pl.col(names.name).replace_strict(reasons, default=f"{missing} Add it there.")


def _no_conflict(table: Table) -> RejectionRule:
    """Rejects rows of one file that share a key and differ otherwise. Each is pointed to another of them."""
    key_columns = " and ".join(table.key)
    expectation = Expectation(
        type="expect_column_values_to_be_unique",
        kwargs={"column": KEY},
        column_name=table.key[0],
        description=f"No two rows have the same {key_columns}.",
    )
    first_line = pl.col("line").first().over(KEY)
    last_line = pl.col("line").last().over(KEY)
    other_line = pl.when(pl.col("line") == first_line).then(last_line).otherwise(first_line)
    reason = pl.format(f"conflicts with line {{}}, which has the same {key_columns}. Keep one of them.", other_line)
    return RejectionRule(expectation, table.key[0], lambda _rows: reason)
