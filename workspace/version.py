"""What counts as the same version of the planner."""

import hashlib
from functools import cache
from importlib import metadata
from pathlib import Path

_CODE_THAT_SHAPES_RESULTS = ("expectations", "models", "sources", "sql", "tasks", "warehouse", "workspace")


@cache
def version() -> str:
    """The release number and a digest of the code, as two commits may share a number."""
    root, digest = Path(__file__).parent.parent, hashlib.sha256()
    for package in _CODE_THAT_SHAPES_RESULTS:
        for path in sorted((root / package).rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".sql"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{metadata.version('freightplan')}+{digest.hexdigest()[:12]}"
