"""Runs a solver in a child process, because one that overruns its time limit can only be stopped by a kill.

This uses subprocess rather than multiprocessing, which refuses to start children inside a Dask worker.
"""

import atexit
import contextlib
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from typing import IO, Any

GRACE_SECONDS = 10.0

_idle: "queue.SimpleQueue[subprocess.Popen[bytes]]" = queue.SimpleQueue()
_replies: list[IO[bytes]] = []  # In a child, the pipe to its parent.


class SolverError(RuntimeError):
    """The solver raised an error, or its process died."""


def stream(function: str, arguments: tuple[Any, ...], seconds: float) -> Iterator[Any]:
    """The items of the generator `module:name`. They end early if it is still running after `seconds` and a grace."""
    child = _child()
    assert child.stdin and child.stdout
    overran = threading.Event()
    timer = threading.Timer(seconds + GRACE_SECONDS, lambda: (overran.set(), child.kill()))
    timer.daemon = True
    reusable = False
    try:
        _send(child.stdin, (function, arguments))
        while not reusable:
            kind, item = pickle.load(child.stdout)
            if kind == "started":
                timer.start()
            elif kind == "item":
                yield item
            elif kind == "error":
                raise SolverError(item)
            else:
                reusable = True
    except (EOFError, OSError, pickle.UnpicklingError):
        if not overran.is_set():
            raise SolverError("the solver's process died, perhaps for lack of memory") from None
    finally:
        timer.cancel()
        if reusable and not overran.is_set():
            _idle.put(child)
        else:
            _stop(child)


def report(item: Any) -> None:
    """Adds an item to the stream from deep inside its generator, so that a later kill does not lose it."""
    for pipe in _replies:
        _send(pipe, ("item", item))


def _child() -> "subprocess.Popen[bytes]":
    with contextlib.suppress(queue.Empty):
        while (child := _idle.get_nowait()).poll() is not None:
            _stop(child)
        return child
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as child; child._serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )


def _stop(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    with contextlib.suppress(OSError, ValueError):
        child.communicate()


@atexit.register
def _stop_idle() -> None:
    while not _idle.empty():
        _stop(_idle.get())


def _send(pipe: IO[bytes], message: Any) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    _replies.append(replies)
    os.dup2(2, 1)  # What a solver prints must not mix with the replies.
    requests: queue.SimpleQueue[tuple[str, tuple[Any, ...]]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # The parent is gone, even if a solve is under way.

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, arguments = requests.get()
        try:
            module, name = function.split(":")
            generator = getattr(importlib.import_module(module), name)
            _send(replies, ("started", None))
            for item in generator(*arguments):
                _send(replies, ("item", item))
            _send(replies, ("done", None))
        except Exception as error:
            _send(replies, ("error", f"{type(error).__name__}: {error}"))
