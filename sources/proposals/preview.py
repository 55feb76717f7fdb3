"""Reads a file by a drafted mapping, through the real reader, to show its first rows."""

from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import polars as pl

from ...workspace.errors import FreightplanError
from ...workspace.settings import Reading, Settings
from ..findings import where
from ..mapping.placeholders import FILL_IN
from ..read import match_files, read_table
from ..tables import TABLES
from ..tables.declaration import fault_of, text_of
from .drafts import Draft

ROWS_SHOWN = 6
_UNKNOWN = "?"


@dataclass(frozen=True)
class Preview:
    headers: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    row_count: int = 0
    problems: list[str] = field(default_factory=list)


def preview(draft: Draft, files: dict[str, Path], settings: Settings) -> Preview:
    """Returns the first rows that a draft reads. A value that is still to be filled in shows as a question mark."""
    table = TABLES[draft.table]
    open_columns: set[str] = set()
    keys = _without_placeholders(draft.keys, open_columns)
    for name in open_columns & draft.keys.get("constants", {}).keys():
        if name in table.by_name and table.by_name[name].kind == "name":
            keys["constants"][name] = _UNKNOWN  # The reader needs some name in a required column.
    shared = settings.model_dump(include={"currency", "timezone", *Reading.model_fields})
    own_files = {name: files[name] for name in draft.keys.get("tables", {}).values()} or files
    try:
        matches = match_files(own_files, Settings.model_validate(shared | {"sources": {draft.table: keys}}))
        typed = read_table(matches, draft.table)
    except FreightplanError as error:
        return Preview(problems=list(error.problems))

    frame = typed.frame
    first_rows = frame.head(ROWS_SHOWN)
    filled = [column for column in table.columns if (first_rows[column.name].drop_nulls().len() > 0)]
    names = [column.name for column in filled if _says_something(first_rows[column.name], column.default)]
    rows = []
    for row in first_rows.iter_rows(named=True):
        unknown = _UNKNOWN if "basis" in open_columns and row.get("basis") == "shipment" else None
        row["basis"] = unknown or row.get("basis")
        rows.append([_shown(row[name]) for name in ("line", *names)])
    problems = [*matches.findings.errors, *typed.findings.errors, *_faults(frame, list(table.by_name))]
    return Preview(["line", *names], rows, len(frame), problems)


def _without_placeholders(keys: dict[str, Any], open_columns: set[str]) -> dict[str, Any]:
    """Returns a copy of the keys without the values to fill in, whose names it adds to `open_columns`."""
    kept = {}
    for key, value in keys.items():
        if value == FILL_IN:
            open_columns.add(key)
        else:
            kept[key] = _without_placeholders(value, open_columns) if isinstance(value, dict) else value
    return kept


def _says_something(values: pl.Series, default: str | None) -> bool:
    return values.name == "basis" or any(_shown(value).lower() != default for value in values)


def _shown(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return "" if value is None else str(value)


def _faults(frame: pl.DataFrame, columns: list[str]) -> list[str]:
    """Returns the first unusable value of each column, with the number of rows that have one."""
    messages = []
    for column in columns:
        if fault_of(column) not in frame.columns:
            continue
        faulty = frame.filter(pl.col(fault_of(column)).is_not_null())
        if len(faulty):
            row = faulty.row(0, named=True)
            problem = f"'{row.get(text_of(column)) or ''}' {row[fault_of(column)]}"
            messages.append(f"{where(row['file'], row['line'], column)}: {problem} Rows like it: {len(faulty):,}.")
    return messages
