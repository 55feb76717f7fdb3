"""Matches a file's headers with a table's columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from ...workspace.errors import FreightplanError
from ...workspace.names import hint, keyword, nearest, plain
from ...workspace.settings import Source
from ..formats.sheet import as_text
from ..tables.declaration import Table
from ..values.units import Measure, measures
from .synonyms import METRIC_WITHOUT_A_UNIT, SYNONYMS

_FILLER = re.compile(r"(?<![a-z])(de|del|la|el|en)(?![a-z])")
_MAPPED, _OWN_NAME, _SYNONYM = range(3)


@dataclass(frozen=True)
class Field:
    """Where a file gives a column."""

    column: str
    measure: Measure
    index: int
    header: str


@dataclass(frozen=True)
class Layout:
    fields: tuple[Field, ...]
    missing: tuple[str, ...]
    repeated: tuple[tuple[Field, Field], ...]
    unknown: tuple[str, ...]
    width: int
    """Up to the last header."""


@lru_cache(maxsize=4096)
def _key(header: str) -> str:
    return keyword(_FILLER.sub("", plain(header)))


@cache
def names_of(table: Table) -> dict[str, tuple[str, Measure]]:
    """The column and measure for each name that a mapping may use."""
    return {measure.name: (column.name, measure) for column in table.columns for measure in measures(column.name)}


@cache
def _spellings(table: Table) -> dict[str, tuple[int, str, Measure]]:
    spellings = {}
    for column, measure in names_of(table).values():
        stem = column.rpartition("_")[0] if measure.unit else column
        others = [word for word in SYNONYMS.get(column, SYNONYMS.get(stem, "")).split(", ") if word]
        if measure.unit:
            bare = [word for word in others if word in METRIC_WITHOUT_A_UNIT and measure.factor == 1]
            pairs = [(base, word) for base in (stem, *others) for word in measure.unit.words]
            others = [*bare, *(f"{a} {b}" for pair in pairs for a, b in (pair, pair[::-1]))]
        spellings |= {_key(other): (_SYNONYM, column, measure) for other in others}
    return spellings | {_key(name): (_OWN_NAME, *found) for name, found in names_of(table).items()}


def match(table: Table, source: Source, cells: Sequence[str]) -> Layout:
    """A mapped header comes before our own name for a column, and that before a synonym."""
    names, headers = names_of(table), [as_text(cell).strip() for cell in cells]
    ignored = {names[name][0] for name, header in source.columns.items() if not header}
    candidates: dict[str, list[tuple[int, Field]]] = {}
    for index, header in enumerate(headers):
        if header:
            meanings = [(_MAPPED, *names[name]) for name, theirs in source.columns.items() if _same(theirs, header)]
            known = _spellings(table).get(_key(header))
            for rank, column, measure in meanings or ([known] if known and known[1] not in ignored else []):
                candidates.setdefault(column, []).append((rank, Field(column, measure, index, header)))
    best = [[field for rank, field in found if rank == min(r for r, _ in found)] for found in candidates.values()]
    given = {*candidates, *(names[name][0] for name in source.constants)}
    if given & {"arrival_time", "arrival_date"}:
        given.add("transit_hours")
    wanted = [column.name for column in table.columns if column.required or column.name == "wait_minutes"]
    wanted += [names[name][0] for name, header in source.columns.items() if header and source.file]
    used = {field.index for fields in best for field in fields}
    return Layout(
        fields=tuple(fields[0] for fields in best),
        missing=tuple(column for column in dict.fromkeys(wanted) if column not in given),
        repeated=tuple((fields[0], fields[1]) for fields in best if len(fields) > 1),
        unknown=tuple(header for index, header in enumerate(headers) if header and index not in used),
        width=max((index + 1 for index, header in enumerate(headers) if header), default=0),
    )


def _same(mapped: str, header: str) -> bool:
    return mapped == header or (bool(keyword(mapped)) and keyword(mapped) == keyword(header))


def require_usable(layout: Layout, table: Table, source: Source, where: str) -> None:
    problems = [
        f"{where}: both '{first.header}' and '{second.header}' give {first.column}. Remove or rename one of them."
        for first, second in layout.repeated
    ]
    mapped = {names_of(table)[name][0]: header for name, header in source.columns.items() if header}
    for column in layout.missing:
        wanted = mapped.get(column, column)
        close = nearest(wanted, layout.unknown, 0.5)
        problems.append(
            f"{where}: the column '{wanted}' is missing."
            + (
                f" Did you mean '{close}'?"
                if close
                else f" The other headers are: {', '.join(layout.unknown[:12]) or 'none'}."
            )
            + f' Add it, or map it with {column} = "{close or "its header"}" under [sources.{table.name}.columns].'
        )
    if problems:
        raise FreightplanError(*problems)


def unread_columns(layout: Layout, table: Table, source: Source) -> list[str]:
    """Notes on the headers that feed nothing, and on mapped headers that are not there."""
    found = {field.column for field in layout.fields}
    absent = [name for name, (column, _) in names_of(table).items() if column not in found]
    hints = {header: hint(header, absent, 0.72) for header in layout.unknown}
    notes = [f"the column '{header}' is not read.{words}" for header, words in hints.items() if words]
    if rest := [f"'{header}'" for header, words in hints.items() if not words]:
        notes.append(f"these columns are not read: {', '.join(rest[:20])}{', ...' if rest[20:] else ''}.")
    notes += [
        f"the mapped column '{header}' is not there.{hint(header, layout.unknown)}"
        for name, header in source.columns.items()
        if header and names_of(table)[name][0] not in found
    ]
    return notes
