"""Lets the tables that one workbook feeds share one parse of it, from any thread."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..formats.sheet import Sheet
from .file_opening import open_workbook


class SharedWorkbook:
    """A workbook that is opened when it is first needed, and dropped once its last expected reader is done."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._sheets: list[Sheet] | None = None
        self._readers_to_come = 0
        self._lock = threading.RLock()

    def sheets(self) -> list[Sheet]:
        with self._lock:
            if self._sheets is None:
                self._sheets = open_workbook(self._path)
            return self._sheets

    def expect_reader(self) -> None:
        """Keeps the workbook open until `reading` has been used once more."""
        self._readers_to_come += 1

    @contextmanager
    def reading(self) -> Iterator[list[Sheet]]:
        """Gives the sheets to one reader at a time, because calamine cannot serve two threads from one workbook."""
        with self._lock:
            try:
                yield self.sheets()
            finally:
                self._readers_to_come -= 1
                if self._readers_to_come <= 0:
                    self._sheets = None
