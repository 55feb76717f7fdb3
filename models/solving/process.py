"""Runs a solver in a child process, because a solver that overruns its time limit can only be stopped by a kill.

The parent writes a pickled request to the child's standard input, and reads pickled replies from its standard output.
A child that finishes in time is kept for the next request, since importing a solver takes seconds. This module uses
subprocess rather than multiprocessing, which refuses to start children inside a Dask worker.
"""

import atexit
import contextlib
import importlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Iterator
from enum import Enum, auto
from typing import IO, Any, NamedTuple

GRACE_SECONDS = 10.0
"""How long a solver may overrun before it is killed. Solvers look at the clock seldom, and need time to answer."""

_SECONDS_TO_LEARN_OF_A_STOP = 1.0
_STDOUT_DESCRIPTOR = 1
_STDERR_DESCRIPTOR = 2

_Child = subprocess.Popen[bytes]


class SolverError(RuntimeError):
    """The solver raised an error, or its process died."""


class SolversStopped(BaseException):
    """The whole run is being stopped. It is no Exception, so that no job reports it as a solver's failure."""


class _Request(NamedTuple):
    """The parent asks the child to run the generator `module:name` with these arguments."""

    function: str
    arguments: tuple[Any, ...]


class _ReplyKind(Enum):
    STARTED = auto()
    """The child has imported the generator. The clock starts now, so that imports do not use up the time limit."""
    ITEM = auto()
    """The reply's content is the generator's next item."""
    FAILED = auto()
    """The reply's content describes the error that the generator raised."""
    FINISHED = auto()
    """The generator has ended, and the child is free for another request."""


class _Reply(NamedTuple):
    kind: _ReplyKind
    content: Any = None


def _send(pipe: IO[bytes], message: _Request | _Reply) -> None:
    """Writes one message and flushes it, so that the other process sees it at once."""
    pickle.dump(message, pipe)
    pipe.flush()


# The parent's side.

_idle_children: queue.SimpleQueue[_Child] = queue.SimpleQueue()
_all_children: weakref.WeakSet[_Child] = weakref.WeakSet()
_is_stopping = threading.Event()


def stop_solvers() -> None:
    """Kills every solver, and lets no other start. It is for a process that is about to end."""
    _is_stopping.set()
    for child in list(_all_children):
        child.kill()


class _Watchdog(threading.Timer):
    """A timer that kills a child when its time is up, and remembers having done so."""

    def __init__(self, child: _Child, seconds: float) -> None:
        super().__init__(seconds, self._kill, [child])
        self.daemon = True
        self.has_killed = False

    def _kill(self, child: _Child) -> None:
        """Notes the kill before making it, so that the parent never takes the broken pipe for a crash."""
        self.has_killed = True
        child.kill()


def stream(function: str, arguments: tuple[Any, ...], seconds: float) -> Iterator[Any]:
    """Runs the generator named `module:name` in a child process, and yields its items as they come.

    If the generator is still running after `seconds` and a grace period, the child is killed and the items simply
    end, so the caller keeps what was found in time. Any other failure raises SolverError.
    """
    if _is_stopping.is_set():
        raise SolversStopped
    child = _idle_or_new_child()
    watchdog = _Watchdog(child, seconds + GRACE_SECONDS)
    finished = False
    try:
        yield from _items_from(child, _Request(function, arguments), watchdog)
        finished = True
    except (EOFError, OSError, pickle.UnpicklingError):
        if not watchdog.has_killed:
            raise _cause_of_death(child) from None
    finally:
        watchdog.cancel()
        if finished and not watchdog.has_killed:
            _idle_children.put(child)
        else:
            _stop(child)


def _items_from(child: _Child, request: _Request, watchdog: _Watchdog) -> Iterator[Any]:
    """Sends the request to the child, and yields the items in its replies until it says that it has finished."""
    assert child.stdin and child.stdout
    _send(child.stdin, request)
    while True:
        reply: _Reply = pickle.load(child.stdout)
        match reply.kind:
            case _ReplyKind.STARTED:
                watchdog.start()
            case _ReplyKind.ITEM:
                yield reply.content
            case _ReplyKind.FAILED:
                raise SolverError(reply.content)
            case _ReplyKind.FINISHED:
                return


def _cause_of_death(child: _Child) -> BaseException:
    """The error for a child whose pipe has broken. Only SIGKILL suggests memory, as the system sends that one."""
    # A signal to the whole group of processes may reach the child before the run has acted on it.
    if _is_stopping.wait(_SECONDS_TO_LEARN_OF_A_STOP):
        return SolversStopped()
    status = child.poll()
    if status is None:
        return SolverError("the solver's process sent a reply that cannot be read")
    if status >= 0:
        return SolverError(f"the solver's process ended with exit status {status}")
    signal_names = {number.value: number.name for number in signal.Signals}
    signal_name = signal_names.get(-status, f"signal {-status}")
    likely_cause = ", perhaps for lack of memory" if signal_name == "SIGKILL" else ""
    return SolverError(f"the solver's process was ended by {signal_name}{likely_cause}")


def _idle_or_new_child() -> _Child:
    """Returns an idle child that is still alive, or starts a new one if there is none."""
    while True:
        try:
            child = _idle_children.get_nowait()
        except queue.Empty:
            return _start_child()
        if child.poll() is None:
            return child
        _stop(child)


def _start_child() -> _Child:
    """Starts a Python process that waits for requests. With -P, no file in the user's folder can shadow a module."""
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as child; child._serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    _all_children.add(child)
    return child


def _stop(child: _Child) -> None:
    """Kills the child, closes its pipes and waits for it, so that no zombie process is left."""
    child.kill()
    with contextlib.suppress(OSError, ValueError):
        child.communicate()


@atexit.register
def _stop_idle_children() -> None:
    while not _idle_children.empty():
        _stop(_idle_children.get())


# The child's side.

_pipe_to_parent: IO[bytes] | None = None
"""Only a child process has one."""


def report(item: Any) -> None:
    """Adds an item to the stream from deep inside its generator, so that a later kill does not lose the item.

    Outside a child process there is no stream, and nothing happens.
    """
    if _pipe_to_parent is not None:
        _send(_pipe_to_parent, _Reply(_ReplyKind.ITEM, item))


def _serve() -> None:
    """Answers the parent's requests one after another, for as long as the parent lives."""
    global _pipe_to_parent
    _pipe_to_parent = _reserve_stdout()
    requests: queue.SimpleQueue[_Request] = queue.SimpleQueue()
    threading.Thread(target=_listen_to_parent, args=[requests], daemon=True).start()
    while True:
        _answer(requests.get(), _pipe_to_parent)


def _reserve_stdout() -> IO[bytes]:
    """Returns a private copy of standard output, and redirects the original, so that no print corrupts a reply."""
    private_copy = os.fdopen(os.dup(_STDOUT_DESCRIPTOR), "wb")
    os.dup2(_STDERR_DESCRIPTOR, _STDOUT_DESCRIPTOR)
    return private_copy


def _listen_to_parent(requests: queue.SimpleQueue[_Request]) -> None:
    """Queues the parent's requests, and ends this process when the parent is gone, even in the middle of a solve."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _answer(request: _Request, pipe: IO[bytes]) -> None:
    """Runs the requested generator, and sends the parent each item. An error goes as text, which always pickles."""
    try:
        module, name = request.function.split(":")
        generator = getattr(importlib.import_module(module), name)
        _send(pipe, _Reply(_ReplyKind.STARTED))
        for item in generator(*request.arguments):
            _send(pipe, _Reply(_ReplyKind.ITEM, item))
        _send(pipe, _Reply(_ReplyKind.FINISHED))
    except Exception as error:
        _send(pipe, _Reply(_ReplyKind.FAILED, f"{type(error).__name__}: {error}"))
