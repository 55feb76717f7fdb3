"""Keeps a command from waiting long for a Prefect server that has gone.

A flow needs its server only before its work and after it: tasks send their states in the background. At both times
Prefect would retry a lost server for minutes. A worker's runs are left to the worker, which has its own rules.
"""

from __future__ import annotations

import contextvars
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..summary import RunDetails

_SECONDS_FOR_PREFECT = 20
"""The time for all that Prefect does before the work, and again for all after it. Each takes about one second."""
_SECONDS_BETWEEN_INTERRUPTIONS = 0.5
"""Prefect answers one interruption by reporting a crash to the same server, so that has to be interrupted too."""


class ServerSilent(BaseException):
    """Breaks off a call to Prefect's server. It is no Exception, because Prefect would catch that and try again."""


def is_from_a_lost_server(error: BaseException | None) -> bool:
    """Whether an error, or one that led to it, shows that the server is gone or broken, and did not just refuse."""
    import httpx

    while error is not None:
        is_server_fault = isinstance(error, httpx.HTTPStatusError) and error.response.is_server_error
        if is_server_fault or isinstance(error, ServerSilent | httpx.TransportError):
            return True
        error = error.__cause__ or error.__context__
    return False


class ServerWatch:
    """Limits the time that one flow run spends waiting for its server, and remembers how the run's work ended."""

    def __init__(self) -> None:
        self.details: RunDetails | None = None
        """The run's summary, once it has published."""
        self.error: Exception | None = None
        """What ended the run's work, if it failed."""
        self._is_waiting = False

    @contextmanager
    def around_flow(self) -> Iterator[None]:
        """Raises ServerSilent in the block if the flow that it calls waits too long, before its work or after it."""
        if not hasattr(signal, "SIGALRM") or threading.current_thread() is not threading.main_thread():
            yield
            return
        earlier_handler = signal.signal(signal.SIGALRM, self._interrupt)
        token = _current_watch.set(self)
        self._start_the_clock()
        try:
            yield
        finally:
            self._stop_the_clock()
            _current_watch.reset(token)
            signal.signal(signal.SIGALRM, earlier_handler)

    @contextmanager
    def around_work(self, details: RunDetails) -> Iterator[None]:
        """Marks the flow's own work, which may take as long as it likes, and may be cancelled in Prefect."""
        from .cancelling import ending_when_cancelled

        self._stop_the_clock()
        try:
            with ending_when_cancelled():
                yield
            self.details = details
        except Exception as error:
            self.error = error
            raise
        finally:
            self._start_the_clock()

    def _start_the_clock(self) -> None:
        self._is_waiting = True
        signal.setitimer(signal.ITIMER_REAL, _SECONDS_FOR_PREFECT, _SECONDS_BETWEEN_INTERRUPTIONS)

    def _stop_the_clock(self) -> None:
        self._is_waiting = False
        signal.setitimer(signal.ITIMER_REAL, 0)

    def _interrupt(self, _number: int, _frame: FrameType | None) -> None:
        if self._is_waiting:
            raise ServerSilent


_current_watch = contextvars.ContextVar[ServerWatch | None]("server_watch", default=None)


@contextmanager
def flows_own_work(details: RunDetails) -> Iterator[None]:
    """Tells the command's watch, if a command started this flow, that the block is the flow's own work."""
    watch = _current_watch.get()
    if watch is None:
        yield
        return
    with watch.around_work(details):
        yield
