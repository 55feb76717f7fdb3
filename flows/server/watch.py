"""Keeps a command from waiting long for a Prefect server that has gone, and lets Prefect's interface cancel it.

A flow needs its server only before its work and after it: tasks send their states in the background. At both times
Prefect would retry a lost server for minutes. A worker's runs are left to the worker, which has its own rules.
"""

from __future__ import annotations

import contextvars
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from prefect.context import EngineContext

    from ..summary import RunDetails

SECONDS_TO_ANSWER = 20

_SECONDS_BETWEEN_INTERRUPTIONS = 0.5
"""Prefect answers one interruption by reporting a crash to the same server, so that has to be interrupted too."""
_SECONDS_BETWEEN_LOOKS_FOR_A_CANCEL = 1


class ServerSilent(BaseException):
    """Breaks off a call to Prefect's server. It is no Exception, because Prefect would catch that and try again."""


def is_from_a_lost_server(error: BaseException | None) -> bool:
    """Whether an error, or one that led to it, came from a call to Prefect's server."""
    import httpx

    while error is not None:
        if isinstance(error, ServerSilent | httpx.HTTPError):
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
    def watching(self) -> Iterator[None]:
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
    def working(self, details: RunDetails) -> Iterator[None]:
        """Marks the flow's own work, which may take as long as it likes."""
        self._stop_the_clock()
        try:
            with _ending_when_cancelled():
                yield
            self.details = details
        except Exception as error:
            self.error = error
            raise
        finally:
            self._start_the_clock()

    def _start_the_clock(self) -> None:
        self._is_waiting = True
        signal.setitimer(signal.ITIMER_REAL, SECONDS_TO_ANSWER, _SECONDS_BETWEEN_INTERRUPTIONS)

    def _stop_the_clock(self) -> None:
        self._is_waiting = False
        signal.setitimer(signal.ITIMER_REAL, 0)

    def _interrupt(self, _number: int, _frame: FrameType | None) -> None:
        if self._is_waiting:
            raise ServerSilent


_current_watch = contextvars.ContextVar[ServerWatch | None]("server_watch", default=None)


@contextmanager
def watched_work(details: RunDetails) -> Iterator[None]:
    """Tells the command's watch, if a command started this flow, that the block is the flow's own work."""
    watch = _current_watch.get()
    if watch is None:
        yield
        return
    with watch.working(details):
        yield


@contextmanager
def _ending_when_cancelled() -> Iterator[None]:
    """Stops the block as SIGTERM would if someone cancels the flow run in Prefect, and records it as cancelled."""
    from prefect.context import EngineContext
    from prefect.exceptions import Abort
    from prefect.states import Cancelled

    context = EngineContext.get()
    assert context and context.flow_run
    has_ended = threading.Event()
    is_cancelled = threading.Event()
    arguments = (_stop_if_cancelled, context, has_ended, is_cancelled)
    threading.Thread(target=contextvars.copy_context().run, args=arguments, daemon=True).start()
    try:
        yield
    except BaseException:
        if not is_cancelled.is_set():
            raise
        context.client.set_flow_run_state(context.flow_run.id, Cancelled(), force=True)
        raise Abort("The flow run was cancelled.") from None  # After an Abort, Prefect leaves the state as it is.
    finally:
        has_ended.set()


def _stop_if_cancelled(context: EngineContext, has_ended: threading.Event, is_cancelled: threading.Event) -> None:
    """Asks the server for the flow run's state until the work has ended, and sends SIGTERM once it is cancelled."""
    assert context.flow_run
    while not has_ended.wait(_SECONDS_BETWEEN_LOOKS_FOR_A_CANCEL):
        state = None
        with suppress(Exception):  # The work goes on without a server.
            state = context.client.read_flow_run(context.flow_run.id).state  # type: ignore[union-attr]
        if state and (state.is_cancelling() or state.is_cancelled()) and not has_ended.is_set():
            is_cancelled.set()
            os.kill(os.getpid(), signal.SIGTERM)
            return
