"""Shows a run in Prefect's interface: its log, and Markdown artifacts for its validation and its summary."""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import httpx
import polars as pl
from prefect.artifacts import create_markdown_artifact
from prefect.logging.handlers import APILogHandler

from ..tasks.planning.input_report import InputError, InputReport
from .summary import RunDetails

log = logging.getLogger(__name__)

_MARKDOWN_MARK = re.compile(r"[\\`*_\[\]<>|&!#~]")


@contextmanager
def logging_to_prefect() -> Iterator[None]:
    """Sends the project's log to Prefect's server too, for the length of the block."""
    logger = logging.getLogger("freightplan")
    if logger.level == logging.NOTSET:
        logger.setLevel(logging.INFO)
    handler = APILogHandler(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


@contextmanager
def showing_input_errors() -> Iterator[None]:
    """Creates the validation artifact if the block stops at bad inputs, as the run will never reach its summary."""
    try:
        yield
    except InputError as error:
        if error.report:
            _show_validation(error.report, errors=error.problems)
        raise


def show_summary(details: RunDetails) -> None:
    """Creates both artifacts of a run that has published."""
    if details.inputs:
        on_results = (
            f"{details.result_expectations:,} expectations ran on the results. The summary lists any date that failed."
        )
        _show_validation(details.inputs, on_results=on_results)
    failures = [f"Failed: {failure}" for failure in details.failures]
    blocks = [
        _escaped(details.headline()),
        _table(details.totals),
        f"Money is in {details.currency}.",
        _bullets([*failures, *details.warnings, *details.remarks()]),
    ]
    _create_artifact("freightplan-summary", "Summary", blocks)


def _show_validation(report: InputReport, errors: Iterable[str] = (), on_results: str = "") -> None:
    blocks = [_bullets(errors), _table(report.summary), on_results]
    if len(report.rejected):
        blocks.append("## The first rejected values")
        blocks.append(_table(report.rejected.select("file", "line", "column_name", "reason")))
    blocks.append(_bullets(report.notes))
    _create_artifact("freightplan-validation", "Validation", blocks)


def _create_artifact(key: str, title: str, blocks: list[str]) -> None:
    """Sends Prefect a Markdown page with a title and those of the blocks that are not empty."""
    paragraphs = [f"# {title}", *(block for block in blocks if block)]
    try:
        create_markdown_artifact("\n\n".join(paragraphs), key=key, description=title)
    except httpx.HTTPError as error:  # The run's own outcome matters more than its page in Prefect.
        log.warning("Prefect's server did not take the artifact %s (%s).", key, type(error).__name__)


def _table(rows: pl.DataFrame) -> str:
    """A frame as a Markdown table, or nothing if it has no rows."""
    if rows.is_empty():
        return ""
    header = [name.replace("_", " ") for name in rows.columns]
    rule = ["---"] * rows.width
    return "\n".join(f"| {' | '.join(map(_escaped, cells))} |" for cells in (header, rule, *rows.iter_rows()))


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {_escaped(line)}" for line in lines)


def _escaped(value: object) -> str:
    """A value on one line, with Markdown's marks written as character codes, so that users' text stays text."""
    if value is None:
        return ""
    one_line = " ".join(str(value).split())
    return _MARKDOWN_MARK.sub(lambda mark: f"&#{ord(mark[0])};", one_line)
