"""Where a workspace keeps its files."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from .errors import FreightplanError

_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
"""How Python holds a byte of a file's name that is not text."""
_WINDOWS_LONG_PATH = "\\\\?\\"


class UnusablePathError(FreightplanError):
    """The workspace lies in a folder whose name DuckDB cannot work with."""

    @classmethod
    def of(cls, path: str, fault: str) -> "UnusablePathError":
        return cls(f"The path {path} has {fault}, so DuckDB cannot keep its files there. Rename that folder.")


@dataclass(frozen=True)
class Workspace:
    root: Path

    @classmethod
    def open(cls, folder: str | Path) -> "Workspace":
        """The workspace in a folder. A folder with no inputs is refused, as its name is probably mistyped."""
        workspace = cls(Path(folder).expanduser().resolve())
        workspace.require_readable_path()
        if not workspace.inputs.is_dir():
            raise FreightplanError(
                f"{folder} is not a workspace: it has no inputs folder. Make one with: freightplan init {folder}"
            )
        return workspace

    def require_readable_path(self) -> None:
        """Refuses a path that DuckDB cannot open. It takes only UTF-8, and reads a backslash as a slash."""
        printable = os.fsencode(self.root).decode(errors="backslashreplace")
        if _UNDECODED_BYTE.search(str(self.root)):
            raise UnusablePathError.of(printable, "a name that is not UTF-8")
        if "\\" in self.root.as_posix():
            raise UnusablePathError.of(printable, "a backslash")

    def require_writable_path(self) -> None:
        """Refuses a path under which DuckDB can only read.

        It names its log by what stands before the first question mark. A link does not help, as it follows links first.
        """
        if "?" in str(self.root).removeprefix(_WINDOWS_LONG_PATH):
            raise UnusablePathError.of(str(self.root), "a question mark")

    @property
    def settings(self) -> Path:
        return self.root / "freightplan.toml"

    @property
    def inputs(self) -> Path:
        return self.root / "inputs"

    @property
    def expectations(self) -> Path:
        """The user's own Great Expectations suites. The folder is optional."""
        return self.root / "expectations"

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def published(self) -> Path:
        return self.root / "published"

    @property
    def plans(self) -> Path:
        return self.published / "plans.duckdb"

    @property
    def parquet(self) -> Path:
        return self.published / "parquet"

    @property
    def report(self) -> Path:
        return self.published / "report.html"

    @property
    def data_docs(self) -> Path:
        return self.published / "data_docs"
