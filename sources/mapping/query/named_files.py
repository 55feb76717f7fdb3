"""Finds the files that a mapping names under `tables`."""

import re
from dataclasses import dataclass
from pathlib import Path

from ....workspace.names import hint
from ...findings import Findings
from ..input_files import READABLE_SUFFIXES, REFUSED_SUFFIXES
from ..table_sources import TableSource, pattern_names_file

_FILE_AND_SHEET = re.compile(r"(?P<file>.+\.(?:xlsx|xlsm|json))\[(?P<sheet>.+)\]", re.IGNORECASE)
_SUFFIXES_OF_DATA = (*READABLE_SUFFIXES, *REFUSED_SUFFIXES)


@dataclass(frozen=True)
class NamedFiles:
    """The files behind one name in a query."""

    name: str
    files: dict[str, Path]
    sheet: str | None


def named_files(mapping: TableSource, files: dict[str, Path], findings: Findings) -> list[NamedFiles]:
    """Returns the files for each entry of `tables`, such as 'head.csv', 'items/*.csv' or 'export.xlsx[Items]'.

    An entry with no file is an error. If globs are all that is named and none has a file yet, it is only a note.
    """
    readable_files = [file for file, path in files.items() if path.suffix.lower() in _SUFFIXES_OF_DATA]
    entries = []
    messages = []
    for name, location in mapping.source.tables.items():
        with_sheet = _FILE_AND_SHEET.fullmatch(location)
        pattern = with_sheet["file"] if with_sheet else location
        sheet = with_sheet["sheet"] if with_sheet else mapping.source.sheet
        found = {file: files[file] for file in readable_files if pattern_names_file(pattern, file)}
        entries.append(NamedFiles(name, found, sheet))
        if not found:
            messages.append(f"freightplan.toml: [sources.{mapping.table.name}] {_no_file(name, pattern, files)}")

    are_all_globs = all("*" in location for location in mapping.source.tables.values())
    may_come_later = are_all_globs and len(messages) == len(entries)
    (findings.notes if may_come_later else findings.errors).extend(messages)
    return entries


def _no_file(name: str, pattern: str, files: dict[str, Path]) -> str:
    entry = f"has {name} = '{pattern}' under tables"
    if any(pattern_names_file(pattern, file) for file in files):
        return f"{entry}, whose format is unknown. Name it as one of {', '.join(READABLE_SUFFIXES)}."
    return f"{entry}, which is not in inputs.{hint(pattern, files)}"
