"""Points from `check` to `map`, for the files that feed nothing or whose headers do not fit."""

import re
import shlex
from pathlib import Path

from ..sources.findings import Findings
from ..sources.mapping.input_files import READABLE_SUFFIXES, input_files
from ..workspace.paths import Workspace

_NEEDS_A_MAPPING = re.compile(r"feeds no table|the column '.*' is missing|it has no header row|both '.*' give")
_END_OF_A_FILE_NAME = re.compile(r"\[|, line |: | feeds no table")


def map_hints(folder: Path, workspace: Workspace, findings: Findings) -> list[str]:
    """Returns a line with the command for each such file. A finding starts with the name of its file."""
    messages = list(filter(_NEEDS_A_MAPPING.search, [*findings.notes, *findings.errors]))
    possible_names = {message[: end.start()] for message in messages for end in _END_OF_A_FILE_NAME.finditer(message)}
    if not possible_names:
        return []
    return [
        f"To get a mapping proposed: {shlex.join(['freightplan', 'map', str(folder), file])}"
        for file, path in input_files(workspace.inputs).items()
        if file in possible_names and path.suffix.lower() in READABLE_SUFFIXES
    ]
