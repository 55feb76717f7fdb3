"""Lets Prefect's Cancel button stop a run that a command started. A worker does that for its own runs."""

import contextvars
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from prefect.context import EngineContext
from prefect.exceptions import Abort
from prefect.states import Cancelled

_SECONDS_BETWEEN_LOOKS_FOR_A_CANCEL = 1


@contextmanager
def ending_when_cancelled() -> Iterator[None]:
    """Stops the block as SIGTERM would if someone cancels the flow run in Prefect, and records it as cancelled."""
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
