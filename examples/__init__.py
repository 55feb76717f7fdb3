"""Example workspaces. Each one's README says which of its data is real and which is made up."""

from pathlib import Path

_ROOT = Path(__file__).parent


def example_names() -> list[str]:
    return sorted(path.parent.name for path in _ROOT.glob("*/freightplan.toml"))


def example_files(name: str) -> dict[str, bytes]:
    """By path in the workspace."""
    files = (path for path in sorted((_ROOT / name).rglob("*")) if path.is_file())
    return {path.relative_to(_ROOT / name).as_posix(): path.read_bytes() for path in files}


def demo_files() -> dict[str, bytes]:
    """All the examples in one workspace."""
    files = {
        "README.md": b"",
        # The other examples list their locations, so the destination of the samples must be listed too.
        "inputs/locations-toluca-samples.csv": b"location,timezone\nFarmington Hills,America/Detroit\n",
    }
    for name in example_names():
        for path, content in example_files(name).items():
            if path == "README.md":
                files[path] += content + b"\n"
            else:
                files[path.replace(".csv", f"-{name}.csv")] = content
    return files | {"freightplan.toml": example_files("flowers")["freightplan.toml"]}  # Its settings suit them all.
