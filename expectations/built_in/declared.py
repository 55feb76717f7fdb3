"""Generates an input table's built-in suite from its declaration in sources/tables."""

from collections.abc import Iterator, Mapping

import polars as pl

from ...sources.keys import KEY
from ...sources.orders.line_doubts import CONFLICT_REMEDY
from ...sources.tables.declaration import NUMERIC, WHOLE_ROW, Column, Table, fault_of
from ...sources.tables.rates import ZONES
from ..rejections import RejectionRule
from ..validations import Expectation, expect_between
from .known_names import KnownNames

_FIRST_FAULT = "unreadable value"

_READABLE = Expectation(
    type="expect_column_values_to_be_null",
    kwargs={"column": _FIRST_FAULT},
    description="Each value can be read as its column's type, and fits the rest of its row.",
)
"""One expectation serves all columns, because each costs about 20 ms however few the rows are."""


def with_helper_columns(table: Table, rows: pl.DataFrame, known_names: Mapping[str, KnownNames]) -> pl.DataFrame:
    """Adds the columns that only the suite tests.

    One has the first fault that reading found in the row. The others have a tariff's or an order's ends, less those
    that the zones account for.
    """
    faults = pl.col(f"^{fault_of('')}.*$")
    helpers = [pl.coalesce(faults, pl.lit(None, pl.String)).alias(_FIRST_FAULT)]
    locations = known_names.get("location")
    for column in table.columns:
        if locations and locations.may_be_zoned(table, column):
            is_zoned = locations.is_zoned(table, rows[column.name])
            helpers.append(pl.when(~is_zoned).then(column.name).alias(_unless_zoned(column)))
    return rows.with_columns(helpers)


def _unless_zoned(column: Column) -> str:
    return f"{column.name}, unless in zones"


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
        if column.domain is not None and column.domain in known_names and column is not ZONES.by_name["zone"]:
            yield _listed(table, column, known_names[column.domain])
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


def _listed(table: Table, column: Column, known: KnownNames) -> RejectionRule:
    """Rejects a name that the list of known names lacks."""
    may_be_zoned = known.may_be_zoned(table, column)
    expectation = Expectation(
        type="expect_column_values_to_be_in_set",
        kwargs={
            "column": _unless_zoned(column) if may_be_zoned else column.name,
            "value_set": known.sound or [""],  # The library refuses an empty set.
        },
        column_name=column.name,
        description=f"{column.name} is listed in {known.table_name}{' or zones' if may_be_zoned else ''}.",
    )
    return RejectionRule(expectation, column.name, lambda rows: known.why_unknown(table, column, rows[column.name]))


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
    remedy = (
        'Keep one of them. To choose by another column, list the values to keep, with "" for an empty cell: '
        f'where = {{ "its header" = ["a value", ""] }} under [sources.{table.name}].'
    )
    reason = pl.format(f"conflicts with line {{}}, which has the same {key_columns}. {{}}", other_line, pl.lit(remedy))
    if table.name == "orders":
        shared = pl.when(pl.col("line_id").is_null()).then(pl.lit("order_id")).otherwise(pl.lit("order_id, line_id"))
        reason = pl.format(
            "conflicts with line {}, which has the same {} and product. To ship both, {}. Otherwise keep one of them.",
            *(other_line, shared, CONFLICT_REMEDY),
        )
    return RejectionRule(expectation, table.key[0], lambda _rows: reason)
