"""An expectation, what came of running it, and its row of the published table `validations`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import polars as pl

BUILT_IN = "built-in"

Severity = Literal["critical", "warning", "info"]

_VALIDATIONS_SCHEMA = {
    "table_name": pl.String,
    "expectation": pl.String,
    "column_name": pl.String,
    "suite": pl.String,
    "severity": pl.String,
    "success": pl.Boolean,
    "unexpected_count": pl.Int64,
    "rows_checked": pl.Int64,
    "observed_value": pl.String,
    "description": pl.String,
    "warning": pl.String,
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Expectation:
    """An expectation in the words of Great Expectations' JSON, so that writing one down does not import the library."""

    type: str
    """Such as expect_column_values_to_be_between."""
    kwargs: Mapping[str, Any]
    description: str
    column_name: str | None = None
    """The table's column that it is about. A built-in one may test a helper column, which `kwargs` then names."""
    severity: Severity = "critical"
    suite: str = BUILT_IN
    """For a user's own expectation, its file, such as expectations/orders.json."""


@dataclass(frozen=True, kw_only=True)
class Validation:
    """What came of running one expectation on one table."""

    table_name: str
    expectation: Expectation
    success: bool
    rows_checked: int
    unexpected_rows: Sequence[int] | None = None
    """The positions of the rows that break it. It is None where it is about the whole table, as a row count is."""
    unexpected_examples: Sequence[object] = ()
    observed_value: str | None = None
    warnings: Sequence[str] = field(default=())
    """What to tell the user, where the expectation failed but is not critical."""

    @property
    def is_critical_failure(self) -> bool:
        return not self.success and self.expectation.severity == "critical"


def expect_between(column: str, description: str, **bounds: Any) -> Expectation:
    """A built-in, critical expectation that a column's values lie within bounds, such as min_value."""
    return Expectation(
        type="expect_column_values_to_be_between",
        kwargs={"column": column, **bounds},
        column_name=column,
        description=description,
    )


def validations_table(validations: Iterable[Validation]) -> pl.DataFrame:
    """The rows of the published table `validations`, before they are marked with their run."""
    return pl.DataFrame([_row(validation) for validation in validations], _VALIDATIONS_SCHEMA)


def _row(validation: Validation) -> dict[str, object]:
    expectation = validation.expectation
    unexpected_rows = validation.unexpected_rows
    return {
        "table_name": validation.table_name,
        "expectation": expectation.type,
        "column_name": expectation.column_name,
        "suite": expectation.suite,
        "severity": expectation.severity,
        "success": validation.success,
        "unexpected_count": None if unexpected_rows is None else len(unexpected_rows),
        "rows_checked": validation.rows_checked,
        "observed_value": validation.observed_value,
        "description": expectation.description,
        "warning": "\n".join(validation.warnings) or None,
    }
