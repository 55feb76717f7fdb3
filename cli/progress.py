"""Shows a command's progress on stderr."""

import logging
import os
import time
import traceback

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from .output import err, tell

_SECONDS_BETWEEN_PROGRESS_LINES = 10


class ProgressHandler(logging.Handler):
    """Prints the project's log, each line once. A record with a `progress` of (done, total) counts dates."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: Progress | None = None
        self._last_line_at = 0.0

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.INFO:
            tell(record.getMessage(), "yellow" if record.levelno > logging.INFO else "dim")
        elif record.exc_info and os.environ.get("FREIGHTPLAN_DEBUG"):
            tell("".join([f"{record.getMessage()}\n", *traceback.format_exception(*record.exc_info)]))
        progress = getattr(record, "progress", None)
        if progress:
            self._show_dates_done(*progress)

    def close(self) -> None:
        """Stops the bar, so that whatever is printed next starts on a line of its own."""
        if self._bar:
            self._bar.stop()
            self._bar = None

    def _show_dates_done(self, done: int, total: int) -> None:
        """Moves a bar on a terminal. A log file gets a line now and then instead, and a single date needs neither."""
        if done == total:
            self._finish(total)
        elif total > 1 and err.is_terminal:
            self._move_bar(done, total)
        elif done == 0:
            self._last_line_at = time.monotonic()
        elif time.monotonic() - self._last_line_at > _SECONDS_BETWEEN_PROGRESS_LINES:
            tell(f"Planned {done} of {total} dates", "dim")
            self._last_line_at = time.monotonic()

    def _finish(self, total: int) -> None:
        if self._bar:
            self._move_bar(total, total)
        self.close()

    def _move_bar(self, done: int, total: int) -> None:
        """Shows the bar at this count, and starts it if this is the first."""
        if self._bar is None:
            columns = (BarColumn(), MofNCompleteColumn(), TextColumn("dates"), TimeRemainingColumn())
            self._bar = Progress(*columns, console=err, redirect_stdout=False)
            self._bar.add_task("", total=total)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], completed=done)
