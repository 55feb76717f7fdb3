"""Runs Great Expectations. It takes seconds to import, so this is the only module that does, and only when called."""

import logging
import os
import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import polars as pl

from .deferred_imports import deferring_imports
from .validations import Expectation, Validation

_EXAMPLES_KEPT = 20
_LONGEST_OBSERVED_VALUE = 200
_IN_DETAIL = {"result_format": "COMPLETE", "partial_unexpected_count": 0, "return_unexpected_index_query": False}
"""Only the complete format gives the position of every unexpected row."""
_PASS_OR_FAIL = {"result_format": "BOOLEAN_ONLY"}

_SELDOM_USED_MODULES = ("scipy.stats", "altair")
"""These take a quarter of the library's import, and serve only its expectations about distributions."""

_library_lock = threading.RLock()
"""The library keeps its context in a global, so one thread uses it at a time."""


class ValidationCrashError(RuntimeError):
    """An expectation failed to run, which says nothing about the data."""


@cache
def library() -> Any:
    """The module `great_expectations`, with its analytics off unless the user has turned them on."""
    os.environ.setdefault("GX_ANALYTICS_ENABLED", "false")
    with _library_lock, deferring_imports(*_SELDOM_USED_MODULES):
        import great_expectations
        from great_expectations.execution_engine import pandas_execution_engine

    # The library marks any smaller frame with a hash. Nothing here reads it, and it takes longer than the validation.
    pandas_execution_engine.HASH_THRESHOLD = 0
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    return great_expectations


@cache
def data_context() -> Any:
    """The library's context. It lives in memory, so validation writes no files."""
    context = library().get_context(mode="ephemeral")
    context.variables.progress_bars = {"globally": False}
    return context


@cache
def _any_frame() -> Any:
    """A batch definition that takes whichever pandas frame it is given. The library has no engine for Polars."""
    asset = data_context().data_sources.add_pandas("freightplan").add_dataframe_asset("table")
    return asset.add_batch_definition_whole_dataframe("whole")


def library_expectation(expectation: Expectation, **meta: object) -> Any:
    """The library's own object for an expectation. Building it raises an error if its type or arguments are wrong."""
    configuration = library().expectations.expectation_configuration.ExpectationConfiguration(
        type=expectation.type,
        kwargs=dict(expectation.kwargs),
        severity=expectation.severity,
        description=expectation.description,
        meta=meta,
    )
    return configuration.to_domain_obj()


def run_suite(
    table_name: str, rows: pl.DataFrame, suite: Sequence[Expectation], result_format: Mapping[str, object] = _IN_DETAIL
) -> list[Validation]:
    """What came of each expectation, in the suite's order. One that crashes raises an error, and is not a failure."""
    if not suite:
        return []
    data = rows.with_columns(pl.col(pl.Decimal).cast(pl.Float64)).to_pandas(date_as_object=True)
    with _library_lock:
        # The library returns results in an order of its own, so each expectation carries its position.
        expectations = [library_expectation(expectation, position=index) for index, expectation in enumerate(suite)]
        batch = _any_frame().get_batch({"dataframe": data})
        report = batch.validate(library().ExpectationSuite(table_name, expectations), result_format=result_format)
    results = {result.expectation_config.meta["position"]: result for result in report.results}
    if len(results) < len(suite):
        raise ValidationCrashError(f"Validating {table_name} ran only {len(results)} of {len(suite)} expectations.")
    return [_validation(table_name, len(rows), expectation, results[index]) for index, expectation in enumerate(suite)]


def run_column_suite(table_name: str, rows: pl.DataFrame, suite: Sequence[Expectation]) -> list[Validation]:
    """Like `run_suite`, for expectations that every value of one column must meet.

    One that passes has no unexpected rows, and asking for them would double its cost. So only the failures are run
    again in detail.
    """
    verdicts = run_suite(table_name, _tested_columns(rows, suite), suite, _PASS_OR_FAIL)
    failed = [verdict.expectation for verdict in verdicts if not verdict.success]
    failures = dict(zip(failed, run_suite(table_name, _tested_columns(rows, failed), failed), strict=True))
    return [
        replace(verdict, unexpected_rows=[]) if verdict.success else failures[verdict.expectation]
        for verdict in verdicts
    ]


def _tested_columns(rows: pl.DataFrame, suite: Sequence[Expectation]) -> pl.DataFrame:
    """The columns that the suite is about. Leaving out the others saves copying them to pandas."""
    return rows.select(*dict.fromkeys(expectation.kwargs["column"] for expectation in suite))


def _validation(table_name: str, row_count: int, expectation: Expectation, result: Any) -> Validation:
    """Reads the library's result. It reports a crash as a failure too, so that is told apart first."""
    if crash := _crash_message(result.exception_info):
        raise ValidationCrashError(crash)
    observed_value = result.result.get("observed_value")
    return Validation(
        table_name=table_name,
        expectation=expectation,
        success=bool(result.success),
        rows_checked=row_count,
        unexpected_rows=result.result.get("unexpected_index_list"),
        unexpected_examples=(result.result.get("unexpected_list") or [])[:_EXAMPLES_KEPT],
        observed_value=None if observed_value is None else str(observed_value)[:_LONGEST_OBSERVED_VALUE],
    )


def _crash_message(exception_info: dict[str, Any]) -> str | None:
    """Why an expectation crashed, if it did. The library notes that for the expectation, or for each of its metrics."""
    reports = [exception_info] if "raised_exception" in exception_info else exception_info.values()
    for report in reports:
        if report["raised_exception"]:
            return str(report["exception_message"]).strip().splitlines()[-1]
    return None
