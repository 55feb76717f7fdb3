"""Names the version of the planner, so that plans made by other code can be recognised as stale."""

import hashlib
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

_PROJECT_ROOT = Path(__file__).parent.parent
_PACKAGES_THAT_SHAPE_RESULTS = ("expectations", "models", "sources", "sql", "tasks", "warehouse", "workspace")
_DIGEST_LENGTH = 12  # So many hexadecimal digits are short enough to read, and too many to repeat by chance.


@cache
def version() -> str:
    """Returns the release number and a digest of the code, because two commits may share a number."""
    digest = hashlib.sha256()
    for path in _files_that_shape_results():
        code = path.read_bytes().replace(b"\r\n", b"\n")  # A checkout on Windows is the same version.
        digest.update(code)
    return f"{metadata.version('freightplan')}+{digest.hexdigest()[:_DIGEST_LENGTH]}"


def _files_that_shape_results() -> Iterator[Path]:
    """Yields the Python and SQL files that can change a plan, in an order that is the same on every machine."""
    for package in _PACKAGES_THAT_SHAPE_RESULTS:
        for path in sorted((_PROJECT_ROOT / package).rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".sql"):
                yield path
