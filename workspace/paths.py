"""Where a workspace keeps its files."""

from dataclasses import dataclass
from pathlib import Path

from .errors import FreightplanError


@dataclass(frozen=True)
class Workspace:
    root: Path

    @classmethod
    def open(cls, folder: str | Path) -> "Workspace":
        """The workspace in a folder. A folder with no inputs is refused, as its name is probably mistyped."""
        workspace = cls(Path(folder).expanduser().resolve())
        if not workspace.inputs.is_dir():
            raise FreightplanError(
                f"{folder} is not a workspace: it has no inputs folder. Make one with: freightplan init {folder}"
            )
        return workspace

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
