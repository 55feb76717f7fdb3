"""Runs a user's suite on a table, so that each kind of expectation means what its author would take it to mean."""

import re
from collections.abc import Sequence
from dataclasses import replace

import duckdb
import polars as pl

from ..engine import ValidationCrashError, run_suite
from ..validations import Expectation, Validation
from .files import SuiteError

_POSITION = "freightplan_row_position"
_ORDERED_BY_VALUE = ("_to_be_between", "_to_be_increasing", "_to_be_decreasing")
"""The endings of the expectations that need dates as dates. The others compare them with text from the JSON."""


def run_user_suite(table_name: str, rows: pl.DataFrame, suite: Sequence[Expectation]) -> list[Validation]:
    """What came of each expectation. One that cannot run is an error that names its file."""
    validations = []
    for expectation in suite:
        try:
            validations.append(_run(table_name, rows, expectation))
        except (ValidationCrashError, duckdb.Error) as error:
            raise SuiteError(
                f"{expectation.suite}: {expectation.type} could not run on {table_name} "
                f"({str(error).splitlines()[0]}). Check that its columns exist, and that its values have their types. "
                "A time needs its offset, as in 2026-01-05T08:00:00Z."
            ) from None
    return validations


def describe_failure(validation: Validation) -> str:
    """A sentence on how a table as a whole failed a user's expectation."""
    if validation.unexpected_rows:
        extent = f" in {len(validation.unexpected_rows):,} of {validation.rows_checked:,} rows"
    elif validation.observed_value is not None:
        extent = f" with a value of {validation.observed_value}"
    else:
        extent = ""
    expectation = validation.expectation
    return f"{validation.table_name} fails {expectation.suite}{extent}: {expectation.description.rstrip('.')}."


def _run(table_name: str, rows: pl.DataFrame, expectation: Expectation) -> Validation:
    if expectation.type == "unexpected_rows_expectation":
        return _run_query(table_name, rows, expectation)
    if rows.is_empty() and expectation.type.startswith("expect_column"):
        # A date with no routes has no mean cost to fail on. A row count is the way to demand rows.
        return Validation(table_name=table_name, expectation=expectation, success=True, rows_checked=0)
    (validation,) = run_suite(table_name, _with_dates_as_text(rows, expectation), [_like_as_regex(expectation)])
    return replace(validation, expectation=expectation)


def _with_dates_as_text(rows: pl.DataFrame, expectation: Expectation) -> pl.DataFrame:
    """Writes dates and times as ISO text, except in a column whose order the expectation tests.

    JSON holds a date as text, and the library parses that only in a bound. In a set or a row condition it stays text,
    which would silently never equal a date.
    """
    tested_as_dates = [expectation.column_name] if expectation.type.endswith(_ORDERED_BY_VALUE) else []
    temporal = [name for name, dtype in rows.schema.items() if dtype.is_temporal() and name not in tested_as_dates]
    return rows.with_columns(pl.col(name).dt.to_string(_iso_format(rows.schema[name])) for name in temporal)


def _iso_format(dtype: pl.DataType) -> str:
    if isinstance(dtype, pl.Datetime):
        return "%Y-%m-%dT%H:%M:%S%:z" if dtype.time_zone else "%Y-%m-%dT%H:%M:%S"
    return "%H:%M:%S" if dtype == pl.Time else "%Y-%m-%d"


def _like_as_regex(expectation: Expectation) -> Expectation:
    """The same expectation with regular expressions for any LIKE patterns, which the library runs only on SQL."""
    if "like_pattern" not in expectation.type:
        return expectation
    kwargs = dict(expectation.kwargs)
    escape = kwargs.pop("escape", None)
    if "like_pattern" in kwargs:
        kwargs["regex"] = _regex(kwargs.pop("like_pattern"), escape)
    else:
        kwargs["regex_list"] = [_regex(pattern, escape) for pattern in kwargs.pop("like_pattern_list")]
    return replace(expectation, type=expectation.type.replace("like_pattern", "regex"), kwargs=kwargs)


def _regex(like_pattern: str, escape: str | None) -> str:
    """The regular expression that matches the same whole texts as a LIKE pattern."""
    wildcards = {"%": ".*", "_": "."}
    parts = []
    characters = iter(like_pattern)
    for character in characters:
        if character == escape:
            parts.append(re.escape(next(characters, "")))
        else:
            parts.append(wildcards.get(character, re.escape(character)))
    return f"(?s)^{''.join(parts)}$"


def _run_query(table_name: str, rows: pl.DataFrame, expectation: Expectation) -> Validation:
    """Runs a query for unexpected rows in DuckDB, as the library runs those only on SQL. It sees nothing but the table.

    A query that selects * returns our column of positions too, and so names its rows.
    """
    query = expectation.kwargs["unexpected_rows_query"].replace("{batch}", "batch")
    with duckdb.connect(config={"enable_external_access": False}) as connection:
        connection.execute("set TimeZone = 'UTC'")
        connection.register("batch", rows.with_row_index(_POSITION).to_arrow())
        found = pl.DataFrame(connection.sql(query).to_arrow_table())
    return Validation(
        table_name=table_name,
        expectation=expectation,
        success=found.is_empty(),
        rows_checked=len(rows),
        unexpected_rows=found[_POSITION].unique().sort().to_list() if _POSITION in found.columns else None,
        observed_value=str(len(found)),
    )
