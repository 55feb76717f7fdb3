"""Provides the example workspaces. Each one's README says which of its data is real and which is made up."""

from pathlib import Path

_EXAMPLES_FOLDER = Path(__file__).parent

# This example's settings suit all the others too, so the demo takes them.
_EXAMPLE_WITH_DEMO_SETTINGS = "flowers"

# This example has a date of its own, and shows prices rather than a kind of plan.
_EXAMPLE_OUTSIDE_THE_DEMO = "rate-book"

# Once any file lists locations, all must be listed. The example of the samples lists none, so the demo adds its one.
_DESTINATION_OF_SAMPLES = b"location,timezone\nFarmington Hills,America/Detroit\n"


def example_names() -> list[str]:
    """Returns the names of the examples, which are the folders here that have a settings file."""
    return sorted(path.parent.name for path in _EXAMPLES_FOLDER.glob("*/freightplan.toml"))


def example_files(name: str) -> dict[str, bytes]:
    """Returns the content of each file of an example, by its path in the workspace."""
    folder = _EXAMPLES_FOLDER / name
    paths = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def demo_files() -> dict[str, bytes]:
    """Returns the files of one workspace that holds the examples of each kind of plan, by their paths in it.

    Each input file takes its example's name, as in orders-flowers.csv, so that several can feed the same table.
    The READMEs are joined into one.
    """
    files = {"README.md": b"", "inputs/locations-toluca-samples.csv": _DESTINATION_OF_SAMPLES}
    for name in example_names():
        if name == _EXAMPLE_OUTSIDE_THE_DEMO:
            continue
        for path, content in example_files(name).items():
            if path == "README.md":
                files[path] += content + b"\n"
            else:
                files[path.replace(".csv", f"-{name}.csv")] = content
    files["freightplan.toml"] = example_files(_EXAMPLE_WITH_DEMO_SETTINGS)["freightplan.toml"]
    return files
