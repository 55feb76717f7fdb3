"""Validates results before they are stored. A critical failure keeps its plan date from being published."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

import polars as pl

from .built_in.results import RESULT_SUITES, validate_result_table
from .user_suites.files import UserSuites
from .user_suites.running import describe_failure, run_user_suite
from .validations import BUILT_IN, Validation


def validate_results(
    tables: Mapping[str, pl.DataFrame], dates: Sequence[date], user_suites: UserSuites
) -> dict[date, list[Validation]]:
    """What came of each expectation on each plan date.

    The tables hold the rows of all the dates. One that a user's suite is for must be among them, with every column.
    """
    validations: dict[date, list[Validation]] = {plan_date: [] for plan_date in dates}
    for table_name in RESULT_SUITES:
        if table_name not in tables or tables[table_name].is_empty():
            continue
        for plan_date, validation in _by_date(validate_result_table(table_name, tables), tables[table_name]):
            validations[plan_date].append(validation)
    # A user's expectation may be about a count or a mean, so it sees one date at a time.
    for table_name, suite in user_suites.on_results().items():
        for plan_date in dates:
            rows = tables[table_name].filter(plan_date=plan_date)
            validations[plan_date] += map(_with_warning, run_user_suite(table_name, rows, suite))
    return validations


def withholding_reason(validations: Sequence[Validation]) -> str | None:
    """Why a date with these validations must not be published, or None if it may be."""
    failures = [_failure(validation) for validation in validations if validation.is_critical_failure]
    if not failures:
        return None
    return f"the results failed validation: {' '.join(failures)}"


def _by_date(validations: Sequence[Validation], rows: pl.DataFrame) -> Iterator[tuple[date, Validation]]:
    """Splits each validation of many plan dates into one for each date. All of them must be about single rows."""
    plan_dates = rows["plan_date"]
    row_counts = dict(plan_dates.value_counts().iter_rows())
    for validation in validations:
        unexpected: dict[date, list[int]] = {plan_date: [] for plan_date in row_counts}
        for position in validation.unexpected_rows or ():
            unexpected[plan_dates[position]].append(position)
        for plan_date, positions in unexpected.items():
            yield (
                plan_date,
                replace(
                    validation, success=not positions, unexpected_rows=positions, rows_checked=row_counts[plan_date]
                ),
            )


def _with_warning(validation: Validation) -> Validation:
    """Gives a warning to a validation that failed and is not critical."""
    if validation.success or validation.is_critical_failure:
        return validation
    return replace(validation, warnings=[describe_failure(validation)])


def _failure(validation: Validation) -> str:
    if validation.expectation.suite != BUILT_IN:
        return describe_failure(validation)
    return f"{validation.table_name} breaks a built-in rule. {validation.expectation.description}"
