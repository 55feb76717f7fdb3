"""Finds the public data sets, which are kept beside the checkout because they are not part of the project."""

from pathlib import Path

_SHARED_FOLDER = Path(__file__).parents[2] / "shared"


def shared(path: str) -> Path | None:
    """Returns the full path of a data set. If it is absent, says that the benchmark is skipped and returns None."""
    full_path = _SHARED_FOLDER / path
    if full_path.exists():
        return full_path
    print(f"  skipped: ../shared/{path} is not beside the checkout")
    return None
