"""Results go to stdout and progress to stderr. Users' text is never taken for markup or terminal codes."""

import logging
import re
import time
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_UNBOUNDED = 100_000
_SECONDS_BETWEEN_PROGRESS_LINES = 10


def _console(stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:  # A pipe or a log has no width to wrap at.
        console.width = _UNBOUNDED
    return console


out, err = _console(), _console(stderr=True)


def _safe(text: str) -> str:
    return _CONTROL.sub(lambda code: repr(code[0])[1:-1], text)


def say(text: str = "", style: str = "") -> None:
    out.print(Text(_safe(text), style), soft_wrap=True)


def tell(text: str, style: str = "") -> None:
    err.print(Text(_safe(text), style), soft_wrap=True)


def readable(value: object) -> str:
    if value is None or isinstance(value, bool):
        return {None: "", True: "yes", False: "no"}[value]
    if isinstance(value, datetime):
        return f"{value:%a %Y-%m-%d %H:%M}"
    if isinstance(value, float):
        return f"{value:,.2f}".rstrip("0").rstrip(".")
    return f"{value:,}" if isinstance(value, int | Decimal) else str(value)


def show_table(headers: Sequence[str], rows: Iterable[Sequence[object]], exact: bool = False) -> None:
    """`exact` leaves values as they are, where people would otherwise get separators and rounding."""
    rows, table = list(rows), Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        numeric = any(
            isinstance(row[index], int | float | Decimal) and not isinstance(row[index], bool) for row in rows
        )
        table.add_column(
            Text(_safe(header)), justify="right" if numeric else "left", overflow="fold", no_wrap=numeric and not exact
        )
    for row in rows:
        table.add_row(*(Text(_safe(str(value) if exact and value is not None else readable(value))) for value in row))
    out.print(table)


class ProgressHandler(logging.Handler):
    """Shows the project's log on stderr. Records with a `progress` of (done, total) move a bar."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: Progress | None = None
        self._last_line = 0.0

    def emit(self, record: logging.LogRecord) -> None:
        if progress := getattr(record, "progress", None):
            self._advance(record.getMessage(), *progress)
        elif record.levelno >= logging.INFO:
            tell(record.getMessage(), "yellow" if record.levelno > logging.INFO else "dim")

    def _advance(self, label: str, done: int, total: int) -> None:
        if total == 1 and done == 0:
            tell(label, "dim")
        elif total > 1 and err.is_terminal:
            if self._bar is None:
                columns = (
                    TextColumn(label),
                    BarColumn(),
                    MofNCompleteColumn(),
                    TextColumn("dates"),
                    TimeRemainingColumn(),
                )
                self._bar = Progress(*columns, console=err, redirect_stdout=False)
                self._bar.add_task(label, total=total)
                self._bar.start()
            self._bar.update(self._bar.task_ids[0], completed=done)
        elif total > 1 and (done in (0, total) or time.monotonic() - self._last_line > _SECONDS_BETWEEN_PROGRESS_LINES):
            tell(f"{label} {done}/{total} dates")
            self._last_line = time.monotonic()
        if done == total:
            self.close()

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None
