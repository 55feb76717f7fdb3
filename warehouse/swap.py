"""Replaces files and folders so that a reader sees the old one or the new one, whole."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_AT_FDCWD, _EXCHANGE = -100, 2


def flush(path: Path) -> None:
    """Waits until it is on the disk."""
    if os.name == "posix":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def swap_in_folder(new: Path, target: Path) -> None:
    """The old folder ends up beside the new one's former place.

    Where the file system cannot exchange two names in one step, the target is absent for a moment.
    """
    if target.exists():
        if _exchanged(os.fsencode(new), os.fsencode(target)):
            return
        target.rename(new.with_name(f"{new.name}.old"))
    new.rename(target)


def _exchanged(one: bytes, other: bytes) -> bool:
    try:
        if sys.platform == "darwin":
            return ctypes.CDLL(None).renamex_np(one, other, _EXCHANGE) == 0
        return sys.platform == "linux" and ctypes.CDLL(None).renameat2(_AT_FDCWD, one, _AT_FDCWD, other, _EXCHANGE) == 0
    except AttributeError:
        return False


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A file to write beside the target, which then takes its place whole."""
    file = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        yield file
        flush(file)
        file.replace(target)
    finally:
        file.unlink(missing_ok=True)
