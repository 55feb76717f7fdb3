"""Shows a run in Prefect's interface."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

import polars as pl
from prefect.artifacts import create_markdown_artifact
from prefect.logging.handlers import APILogHandler

from ..tasks.inputs import InputReport
from .summary import Details


@contextmanager
def logging_to_prefect() -> Iterator[None]:
    logger, handler = logging.getLogger("freightplan"), APILogHandler(logging.INFO)
    logger.setLevel(logger.level or logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def _text(value: object) -> str:
    """Users' text stays text in Markdown."""
    return (
        ""
        if value is None
        else re.sub(r"[\\`*_\[\]<>|&!#~]", lambda mark: f"&#{ord(mark[0])};", " ".join(str(value).split()))
    )


def _table(frame: pl.DataFrame) -> str:
    rows = [[name.replace("_", " ") for name in frame.columns], ["---"] * frame.width, *frame.iter_rows()]
    return "\n".join(f"| {' | '.join(map(_text, row))} |" for row in rows) if len(frame) else ""


def _list(lines: list[str]) -> str:
    return "\n".join(f"- {_text(line)}" for line in lines)


def _create(key: str, title: str, *blocks: str) -> None:
    create_markdown_artifact("\n\n".join([f"# {title}", *filter(None, blocks)]), key=key, description=title)


def show_validation(report: InputReport, errors: tuple[str, ...] = (), results: str = "") -> None:
    rejected = _table(report.rejected.select("file", "line", "column_name", "reason"))
    rejected = rejected and f"## The first rejected values\n\n{rejected}"
    _create(
        "freightplan-validation",
        "Validation",
        _list([*errors]),
        _table(report.summary),
        results,
        rejected,
        _list(report.notes),
    )


def show_run(run: Details) -> None:
    if run.inputs:
        checked = (
            f"{run.result_expectations:,} expectations ran on the results. The summary lists any date that failed."
        )
        show_validation(run.inputs, results=checked)
    remarks = _list([*(f"Failed: {failure}" for failure in run.failures), *run.warnings, *run.remarks()])
    _create(
        "freightplan-summary",
        "Summary",
        _text(run.headline()),
        _table(run.totals),
        f"Money is in {run.currency}.",
        remarks,
    )
