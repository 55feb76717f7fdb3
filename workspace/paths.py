"""Where a workspace keeps its files."""

from dataclasses import dataclass
from pathlib import Path

from .errors import FreightplanError


@dataclass(frozen=True)
class Workspace:
    root: Path

    @classmethod
    def open(cls, folder: str | Path) -> "Workspace":
        """An existing workspace."""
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
    def scratch(self) -> Path:
        """Unfinished files of the run that holds the lock. Whatever a killed run left here is discarded."""
        return self.root / ".scratch"
