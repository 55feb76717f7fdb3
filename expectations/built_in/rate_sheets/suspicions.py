"""Turns suspect rows of a table into validations, with a few lines of warning however many rows there are."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from ....sources.findings import where
from ...engine import run_column_suite
from ...validations import Expectation, Validation

TariffRow = Mapping[str, Any]

_MOST_WARNINGS_OF_A_KIND = 5
_MOST_LINES_LISTED = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Suspicion:
    """One kind of likely mistake, and the rows that have it."""

    expected: str
    """What holds of a sound sheet, as a sentence."""
    column_name: str
    rows: pl.DataFrame
    """The suspect rows, each with its `row` number in the table, its `file` and its `line`."""
    describe: Callable[[TariffRow], str]
    """Gives the cause and the remedy for a row."""
    cause: tuple[str, ...] = ()
    """The rows of a file that agree in these columns share one warning."""


def validate_suspicions(
    row_count: int, suspicions: Sequence[Suspicion], table_name: str = "tariffs"
) -> list[Validation]:
    """A validation for each suspicion, which expects that none of the table's rows is suspect."""
    row_numbers = pl.int_range(row_count, dtype=pl.UInt32, eager=True)
    flags = {suspicion.expected: row_numbers.is_in(suspicion.rows["row"].implode()) for suspicion in suspicions}
    suite = [_expectation(suspicion) for suspicion in suspicions]
    validations = run_column_suite(table_name, pl.DataFrame(flags).cast(pl.Int8), suite)
    return [
        replace(validation, warnings=_warnings(suspicion, table_name))
        for validation, suspicion in zip(validations, suspicions, strict=True)
    ]


def _expectation(suspicion: Suspicion) -> Expectation:
    return Expectation(
        type="expect_column_values_to_be_between",
        kwargs={"column": suspicion.expected, "max_value": 0},
        column_name=suspicion.column_name,
        severity="warning",
        description=suspicion.expected,
    )


def _warnings(suspicion: Suspicion, table_name: str) -> list[str]:
    """A warning for each of the first causes, and then a count of the other rows."""
    if suspicion.rows.is_empty():
        return []
    rows = suspicion.rows.sort("row", maintain_order=True).with_row_index("position")
    rows = rows.with_columns(cause_number=pl.col("position").min().over("file", *suspicion.cause).rank("dense"))
    is_listed = pl.col("cause_number") <= _MOST_WARNINGS_OF_A_KIND

    warnings = []
    for alike in rows.filter(is_listed).partition_by("cause_number"):
        warnings.append(f"{_file_and_lines(alike)}: {suspicion.describe(alike.row(0, named=True))}")
    others = rows.filter(~is_listed)
    if len(others):
        first = where(others["file"][0], others["line"][0])
        row_count = others["row"].n_unique()
        warnings.append(f"{table_name}: {row_count:,} more rows fail, from {first}: {suspicion.expected}")
    # The warnings are stored one to a line, and a user's cell may hold a line break.
    return [" ".join(warning.splitlines()) for warning in warnings]


def _file_and_lines(rows: pl.DataFrame) -> str:
    """Where these rows of one file are, such as 'tariffs.csv, line 2, line 3 and 40 more'."""
    lines = rows["line"].unique(maintain_order=True)
    listed = ", ".join(f"line {line}" for line in lines.head(_MOST_LINES_LISTED))
    not_listed = len(lines) - _MOST_LINES_LISTED
    others = f" and {not_listed:,} more" if not_listed > 0 else ""
    return f"{rows['file'][0]}, {listed}{others}"
