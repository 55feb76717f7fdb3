"""Notes the entries of a mapping's `values` that can translate nothing. A value that is merely absent is usual."""

import json
from collections.abc import Iterator

import polars as pl

from ...workspace.names import fold
from .column_names import names_of
from .extracts import Extract


def idle_value_notes(extract: Extract) -> Iterator[str]:
    """Yields a note for each column that the file does not give, and for each key that was meant as a pattern."""
    names = names_of(extract.table)
    constant_columns = {names[name].column for name in extract.source.constants}
    for name, translations in extract.source.values.items():
        column = names[name].column
        fields = [field.name for field in extract.layout.fields if field.column == column]
        if not fields and extract.source.file and column not in constant_columns:
            yield f"values translates {name}, which no header or cell gives. Map it under columns."

        patterns = [theirs for theirs in translations if "*" in theirs]
        if not fields or not patterns:
            continue
        cells = pl.concat(extract.cells[field] for field in fields)
        texts = set(map(fold, cells.filter(cells.str.contains("*", literal=True)).unique()))
        for pattern in patterns:
            if fold(pattern) not in texts:
                remedy = _remedy(pattern, translations[pattern], extract)
                yield f"'{pattern}' under values.{name} matches nothing, as values takes a * as it is. {remedy}"


def _remedy(pattern: str, ours: str, extract: Extract) -> str:
    if ours:
        return "List each value."
    example = json.dumps(pattern if pattern.strip("* ") else "see note *", ensure_ascii=False)
    return f"To empty such cells, write blank = [{example}] under [sources.{extract.table.name}]."
