"""Shares out the cores. A search that stops by the clock finds a worse plan if it has to share its core."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager


def core_count() -> int:
    """The cores that this process may use, which in a container can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_free_cores = threading.Semaphore(core_count())
_one_reservation_at_a_time = threading.Lock()
"""Two threads that each held a part of what they need would wait for each other for ever."""


@contextmanager
def reserved_cores(wanted: int) -> Iterator[None]:
    """Waits until so many cores are free, or all if there are fewer, and holds them for the block."""
    count = min(wanted, core_count())
    if count == 0:
        yield
        return
    with _one_reservation_at_a_time:
        for _ in range(count):
            _free_cores.acquire()
    try:
        yield
    finally:
        _free_cores.release(count)
