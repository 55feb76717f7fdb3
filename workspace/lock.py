"""One writer for each workspace. The system releases the lock when its holder dies, so it is never stale."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from .errors import FreightplanError
from .paths import Workspace

log = logging.getLogger(__name__)


class BusyError(FreightplanError):
    """Another run holds the workspace."""


@contextmanager
def locked(workspace: Workspace, wait_seconds: float) -> Iterator[None]:
    """The thread that holds the lock may take it again."""
    lock = FileLock(workspace.root / ".lock", is_singleton=True)
    try:
        try:
            lock.acquire(timeout=0)
        except Timeout:
            if wait_seconds:
                log.warning("Another run is using this workspace. Waiting up to %g s for it.", wait_seconds)
            lock.acquire(timeout=wait_seconds)
    except Timeout:
        raise BusyError(
            f"Another run is using {workspace.root}. Try again when it ends, or raise lock_wait_seconds."
        ) from None
    try:
        yield
    finally:
        lock.release()
