"""Finds the table in a sheet, and takes its cells as text."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import polars as pl

from ...workspace.errors import FreightplanError
from ...workspace.settings import Source
from ..findings import where
from ..formats.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS, MAX_ROWS, UnreadableError, refuse_above
from ..formats.sheet import Row, Sheet
from ..tables.declaration import WHOLE_ROW, fault_of
from .headers import Layout, match, require_usable
from .table_sources import TableSource

_ROWS_IN_A_CHUNK = 20_000


@dataclass(frozen=True)
class Extract:
    """The rows that one file or sheet gives one table."""

    file: str
    label: str
    source: Source
    layout: Layout
    delimiter: str | None
    cells: pl.DataFrame
    """line, the fault of the whole row, and the text of each column that the file has."""


class NoTableError(FreightplanError):
    """The sheet has too few of the table's columns to be meant for it."""


def _header(claim: TableSource, rows: Iterator[Row], seen: list[Row]) -> tuple[int, Layout] | None:
    """The place in `seen` and the layout of the row that fits best, looking no further than a row that has it all."""
    best = None
    for line, cells in rows:
        if not any(cell.strip() for cell in cells):
            continue
        seen.append((line, cells))
        if claim.source.header_row in (None, line) or line == 0:
            layout = match(claim.table, claim.source, cells[: MAX_COLUMNS + 1])
            if best is None or _rank(layout) > _rank(best[1]):
                best = (len(seen) - 1, layout)
            if line in (0, claim.source.header_row) or (not layout.missing and len(layout.fields) > 1):
                break
        if len(seen) >= HEADER_SEARCH_ROWS and not claim.source.header_row:
            break
    return best


def _rank(layout: Layout) -> tuple[int, int]:
    return len(layout.fields), len(layout.unknown) if layout.fields else min(len(layout.unknown), 2)


def header_fit(claim: TableSource, rows: Iterable[Row]) -> float:
    found = _header(claim, iter(rows), [])
    if found is None:
        return 0
    layout = found[1]
    if not layout.missing and len(layout.fields) > 1:
        return 1
    return (len(layout.fields) + layout.width / (MAX_COLUMNS + 2)) / 100


def read_extract(file: str, label: str, sheet: Sheet, claim: TableSource) -> Extract | None:
    """None for a list that holds no records."""
    if sheet.own_layout:
        claim = TableSource(claim.table, claim.source.model_copy(update={"columns": {}, "header_row": None}))
    rows, seen = iter(sheet.rows()), list[Row]()
    found = _header(claim, rows, seen)
    if found is None:
        if next(iter(sheet.rows()), (1,))[0] == 0:
            return None
        raise NoTableError(f"{label}: it has no header row. Export it again, or remove it.")
    place, layout = found
    refuse_above(layout.width, MAX_COLUMNS, "columns")
    try:
        require_usable(layout, claim.table, claim.source, where(label, seen[place][0]))
    except FreightplanError as error:
        meant = len(layout.fields) > 1 and len(layout.fields) >= len(layout.missing)
        raise (error if meant or layout.repeated else NoTableError(*error.problems)) from None
    if not claim.source.header_row:
        _refuse_rows_above(seen[:place], layout)
    header, chunks, count = list(seen[place][1]), [], 0
    body = (row for row in chain(seen[place + 1 :], rows) if row[1] != header)  # Joined exports repeat their header.
    while (chunk := list(islice(body, _ROWS_IN_A_CHUNK))) or not chunks:
        count += len(chunk)
        refuse_above(count, MAX_ROWS, "rows")
        chunks.append(_frame(chunk, layout, sheet.delimiter))
    return Extract(file, label, claim.source, layout, sheet.delimiter, pl.concat(chunks))


def _refuse_rows_above(above: list[Row], layout: Layout) -> None:
    """A title is short. A row as full as the header may be data, which must not be skipped in silence."""
    for line, cells in above:
        filled = [cell for cell in cells if cell.strip()]
        with_digits = sum(any(map(str.isdigit, cell)) for cell in filled)
        if with_digits > 1 and len(filled) >= max(4, len(layout.fields) + len(layout.unknown) - 1):
            raise UnreadableError(
                "this row is above the headers, but looks like data. Move it, or set header_row.", line
            )


def _frame(rows: list[Row], layout: Layout, delimiter: str | None) -> pl.DataFrame:
    width, faults = layout.width, list[str | None]([None] * len(rows))
    cells = [row[1] for row in rows]
    for index, row in enumerate(cells):
        if len(row) < width:
            cells[index] = [*row, *[""] * (width - len(row))]
        elif len(row) > width and delimiter and any(cell.strip() for cell in row[width:]):
            faults[index] = (
                f"has more cells than the {width} headers. Put quotes around values that hold '{delimiter}'."
            )
    return pl.DataFrame(
        [
            pl.Series("line", [row[0] for row in rows], pl.Int64),
            pl.Series(fault_of(WHOLE_ROW), faults, pl.String),
            *(pl.Series(field.column, [row[field.index] for row in cells], pl.String) for field in layout.fields),
        ]
    )
