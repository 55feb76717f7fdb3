"""The one way to replace a file or a folder, so that a reader sees the old one or the new one, whole.

The new one is staged beside its target, and so on the same file system, and then takes its place by a rename.
"""

import ctypes
import glob
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_AT_FDCWD = -100
"""Tells Linux to take a relative path from the working directory."""
_RENAME_EXCHANGE = 2
"""The flag that swaps two names in one step, on Linux and on macOS."""


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Gives a path at which to write a file or a folder. If the block succeeds, that takes the target's place."""
    staged = stage(target)
    try:
        yield staged
        swap_in(staged, target)
    finally:
        discard_staged(target)


def stage(target: Path) -> Path:
    """An unused, hidden path beside the target. Whatever a killed run had staged for this target is removed."""
    discard_staged(target)
    return target.with_name(f".{target.name}.{os.getpid()}")


def discard_staged(target: Path) -> None:
    """Removes all that is staged for this target."""
    for path in target.parent.glob(f".{glob.escape(target.name)}.[0-9]*"):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)


def swap_in(staged: Path, target: Path) -> None:
    """Puts a staged file or folder in the target's place. An old folder is left staged, for `discard_staged`."""
    flush(staged)
    if not (staged.is_dir() and target.exists()):
        staged.replace(target)
    elif not _exchange_names(staged, target):
        # This file system cannot do it in one step, so the folder is absent for a moment.
        target.rename(staged.with_name(f"{staged.name}.old"))
        staged.rename(target)
    flush(target.parent)


def flush(path: Path) -> None:
    """Waits until a file, or a folder's list of names, is on the disk."""
    if os.name == "posix":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _exchange_names(first: Path, second: Path) -> bool:
    """Swaps two folders in one step, and says whether the system could. Python has no call for this."""
    first_name = os.fsencode(first)
    second_name = os.fsencode(second)
    try:
        if sys.platform == "darwin":
            return ctypes.CDLL(None).renamex_np(first_name, second_name, _RENAME_EXCHANGE) == 0
        if sys.platform == "linux":
            return ctypes.CDLL(None).renameat2(_AT_FDCWD, first_name, _AT_FDCWD, second_name, _RENAME_EXCHANGE) == 0
    except AttributeError:  # An old C library lacks the function.
        pass
    return False
