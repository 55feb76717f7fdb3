"""Ends a run within seconds when it is told to stop, and says truly whether it had published.

Stopping at any moment is safe: the warehouse changes only in transactions, and each published file by one rename.

A command enters `stopping_on` before its flow starts. Prefect then puts in a SIGTERM handler of its own, so the flow
enters `stopping_on` again. A run that a worker starts has only that second one. On a signal:

1. Our innermost handler kills the solvers, and starts a timer that will end the process.
2. It calls Prefect's handler, which raises an error in the main thread. Publishing runs there, so it cannot go on.
3. Prefect records the run as crashed or cancelled, as that error passes through it.
4. The outermost `stopping_on` logs whether anything was published. If the timer comes first, it logs that instead.
"""

import logging
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from ..models.solving.process import stop_solvers
from ..workspace.paths import Workspace

log = logging.getLogger(__name__)

_EXIT_PUBLISHED = 0
_EXIT_NOTHING_CHANGED = 1
_EXIT_PUBLISHED_IN_PART = 3

_SECONDS_TO_WIND_UP = 5
"""Prefect gets this long to record the stop. A search in a thread cannot be interrupted, so then the process ends."""
_SECONDS_FOR_LAST_WORDS = 0.5

_stop_requested = threading.Event()
_stop_announced = threading.Lock()


class Publication:
    """Tells whether plans.duckdb has been replaced since this was made. Make it while the workspace is locked."""

    def __init__(self, workspace: Workspace) -> None:
        self._plans = workspace.plans
        self._identity_at_start = self._identity()

    def has_happened(self) -> bool:
        return self._identity() != self._identity_at_start

    def _identity(self) -> tuple[int, int] | None:
        try:
            status = self._plans.stat()
        except OSError:
            return None
        return status.st_ino, status.st_mtime_ns


_watched_publications: list[Publication] = []
"""One for each `stopping_on` that is under way. The first is that of the whole command, which may run several flows."""


def exit_status(has_published: bool, has_failures: bool) -> int:
    """The status with which a command ends. It always says whether the published tables changed."""
    if not has_published:
        return _EXIT_NOTHING_CHANGED
    return _EXIT_PUBLISHED_IN_PART if has_failures else _EXIT_PUBLISHED


def stop_was_requested() -> bool:
    return _stop_requested.is_set()


@contextmanager
def stopping_on(signals: list[signal.Signals], publication: Publication) -> Iterator[None]:
    """Makes each of the signals kill the solvers, break off the block and end the process.

    The signal's earlier handler is called too, so that Prefect can record the run as crashed or cancelled.
    """
    if threading.current_thread() is not threading.main_thread():  # Only the main thread receives signals.
        yield
        return
    earlier_handlers = {number: signal.getsignal(number) for number in signals}
    _watched_publications.append(publication)
    whole_command = _watched_publications[0]

    def stop(number: int, frame: FrameType | None) -> None:
        if not _stop_requested.is_set():
            _stop_requested.set()
            # A task's thread may outlive Prefect's log service. Each line that it then logs would print a traceback.
            logging.raiseExceptions = False
            stop_solvers()
            _start_timer(_SECONDS_TO_WIND_UP, lambda: _end_a_stopped_process(whole_command))
        earlier_handler = earlier_handlers[signal.Signals(number)]
        if callable(earlier_handler):
            earlier_handler(number, frame)
        raise KeyboardInterrupt

    for number in signals:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number, handler in earlier_handlers.items():
            signal.signal(number, handler)
        _watched_publications.pop()
        if stop_was_requested() and publication is whole_command:
            _announce_stop(publication)


def exit_within(seconds: float, status: int) -> None:
    """Ends the process if it is still there after so long, whatever its threads are doing. Its children follow it."""
    _start_timer(seconds, lambda: os._exit(status))


def _announce_stop(publication: Publication) -> None:
    """Logs, once, that the run was stopped and whether it had published."""
    if not _stop_announced.acquire(blocking=False):
        return
    if publication.has_happened():
        log.warning("The run was stopped after it had published plans.duckdb. Run it again for the other copies.")
    else:
        log.warning("The run was stopped. Nothing was published.")


def _end_a_stopped_process(publication: Publication) -> None:
    """The exit is set first, because writing to a pipe that nobody reads would block for ever."""
    exit_within(_SECONDS_FOR_LAST_WORDS, exit_status(publication.has_happened(), has_failures=True))
    _announce_stop(publication)


def _start_timer(seconds: float, action: Callable[[], object]) -> None:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
