"""The init command makes a new workspace, either empty or from an example."""

from pathlib import Path

from ..examples import example_files, example_names
from ..sources.tables import TABLES
from ..sources.tables.network import FILLED_BY_FEEDS
from ..workspace.errors import FreightplanError, UsageError
from .output import say
from .settings_template import settings_template

_SURCHARGES_HEADER = (
    "carrier,charge,basis,rate,minimum_charge,currency,origin,destination,equipment,valid_from,valid_to"
)
"""The file may have any column of the tariffs. These are the ones that most surcharges need."""


def init_workspace(folder: Path, example: str | None) -> None:
    """Makes a workspace in the folder, from the named example if there is one, and says what to do next."""
    if example is None:
        write_files(folder, _empty_workspace_files())
        say(f"Made {folder}. Fill in the tables in {folder / 'inputs'}, or put your own files there.")
    elif example in example_names():
        write_example(folder, example_files(example))
        say(f"Made {folder}. Its README.md says which data is real, and what to try.")
    else:
        raise UsageError(f"No example is called '{example}'. There are: {', '.join(example_names())}.")
    say(f"Next: freightplan check {folder}")


def _empty_workspace_files() -> dict[str, bytes]:
    """Returns the commented settings, and a CSV file with only a header for each input table, by their paths."""
    files = {"freightplan.toml": settings_template().encode()}
    for name, table in TABLES.items():
        header = ",".join(column.name for column in table.columns if column.name not in FILLED_BY_FEEDS)
        files[f"inputs/{name}.csv"] = f"{header}\n".encode()
    files["inputs/surcharges.csv"] = f"{_SURCHARGES_HEADER}\n".encode()
    return files


def write_example(folder: Path, files: dict[str, bytes]) -> None:
    """Writes an example's files, unless the folder has other inputs: made-up rows must never mix with real ones."""
    for path in (folder / "inputs").rglob("[!.]*"):  # Hidden files are never read as inputs.
        if path.is_file() and path.relative_to(folder).as_posix() not in files:
            raise FreightplanError(f"{folder} already has inputs of its own, such as {path.name}. Choose a new folder.")
    write_files(folder, files)


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    """Writes all the files under the folder, or none if one would replace other content, so that no work is lost."""
    contents_by_path = {folder / name: content for name, content in files.items()}
    for path, content in contents_by_path.items():
        if path.exists() and path.read_bytes() != content:
            raise FreightplanError(f"{path} is already there, and would be replaced. Choose a new folder.")
    for path, content in contents_by_path.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
