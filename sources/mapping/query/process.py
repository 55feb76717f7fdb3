"""Runs a query in a child process, because a kill is the only sure way to stop one."""

import contextlib
import pickle
import subprocess
import sys
import threading

from . import child
from .child import Request, Result
from .limits import QueryError


def run_in_child(request: Request) -> Result:
    """Returns the query's result, or raises a QueryError. With -P, no file in the user's folder can shadow a module."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {child.__name__} as child; child.serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    assert process.stdin and process.stdout
    time_is_up = threading.Event()

    def stop() -> None:
        time_is_up.set()
        process.kill()

    watchdog = threading.Timer(request.limits.seconds, stop)
    watchdog.daemon = True
    try:
        watchdog.start()
        pickle.dump(request, process.stdin)
        process.stdin.flush()  # The pipe stays open, as the child takes its closing for the end of its parent.
        reply = pickle.load(process.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        if time_is_up.is_set():
            raise request.limits.too_slow() from None
        raise QueryError(
            f"ended with no result, perhaps at the limit of {request.limits.memory_megabytes:,} MB of memory. "
            "Simplify it, or give it fewer rows."
        ) from None
    finally:
        watchdog.cancel()
        process.kill()
        with contextlib.suppress(OSError, ValueError):
            process.communicate()
    if isinstance(reply, QueryError):
        raise reply
    return reply
