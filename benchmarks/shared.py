"""The public data sets, which are not part of the project."""

from pathlib import Path


def shared(path: str) -> Path | None:
    found = Path(__file__).parents[2] / "shared" / path
    if not found.exists():
        print(f"  skipped: ../shared/{path} is not beside the checkout")
    return found if found.exists() else None
