"""Words the warnings about rows that fail an expectation."""

from collections.abc import Callable, Mapping

import polars as pl

from .validations import Validation

_MOST_ROWS_LISTED = 20


def listed_warnings(rows: pl.DataFrame, validation: Validation, describe: Callable[[Mapping], str]) -> list[str]:
    """A warning for each of the first rows that failed, in the words of `describe`, and then a count of the rest."""
    if validation.success:
        return []
    unexpected_rows = list(validation.unexpected_rows or ())
    warnings = [describe(row) for row in rows[unexpected_rows[:_MOST_ROWS_LISTED]].iter_rows(named=True)]
    not_listed = len(unexpected_rows) - len(warnings)
    if not_listed:
        warnings.append(f"{validation.table_name}: {not_listed:,} more rows fail: {validation.expectation.description}")
    return warnings
