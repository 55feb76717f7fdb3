"""Runs Great Expectations. It takes seconds to import, so this is the only module that does, and only when called."""

import logging
import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import polars as pl

_one_at_a_time = threading.Lock()  # Its context is global.


@dataclass(frozen=True, eq=False)
class Expect:
    """An expectation on one column, by the name of its class without ExpectColumnValuesTo."""

    column: str
    to: str
    arguments: dict[str, Any] = field(default_factory=dict)


class ValidationCrashError(RuntimeError):
    """An expectation failed to run, which says nothing about the data."""


@cache
def library() -> tuple[Any, Any]:
    """The module, and a batch definition that takes any frame."""
    os.environ.setdefault("GX_ANALYTICS_ENABLED", "false")
    import great_expectations as gx

    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    context: Any = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = {"globally": False}
    asset = context.data_sources.add_pandas("freightplan").add_dataframe_asset("table")
    return gx, asset.add_batch_definition_whole_dataframe("whole")


def unexpected_rows(name: str, frame: pl.DataFrame, suite: Sequence[Expect]) -> list[list[int]]:
    """For each expectation, the rows that break it."""
    if frame.is_empty() or not suite:
        return [[] for _ in suite]
    data = frame.select(list(dict.fromkeys(expect.column for expect in suite)))
    data = data.with_columns(pl.col(pl.Decimal).cast(pl.Float64)).to_pandas()
    with _one_at_a_time:
        gx, whole = library()
        expectations = [
            getattr(gx.expectations, f"ExpectColumnValuesTo{expect.to}")(
                column=expect.column, meta={"place": place}, **expect.arguments
            )
            for place, expect in enumerate(suite)
        ]
        report = whole.get_batch({"dataframe": data}).validate(
            gx.ExpectationSuite(name, expectations=expectations),
            result_format={
                "result_format": "COMPLETE",
                "partial_unexpected_count": 0,
                "return_unexpected_index_query": False,
            },
        )
    rows = {}
    for result in report.results:
        if "unexpected_index_list" in result.result:
            rows[result.expectation_config.meta["place"]] = result.result["unexpected_index_list"]
        elif not result.success:
            raise ValidationCrashError(f"Validating {name} crashed: {result.exception_info}")
    if len(rows) < len(suite):
        raise ValidationCrashError(f"Validating {name} ran only {len(rows)} of {len(suite)} expectations.")
    return [rows[place] for place in range(len(suite))]
