"""Finds the row of a sheet that holds the headers. Titles and remarks may stand above it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..formats.delimited import PERFECT_FIT
from ..formats.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS
from ..formats.sheet import KEYS_LINE, Row
from .headers import Layout, match_headers
from .table_sources import TableSource

_MORE_COLUMNS_THAN_ANY_TABLE = 100
_CELLS_OF_MORE_THAN_A_TITLE = 2


class HeaderRow(NamedTuple):
    row: Row
    layout: Layout
    rows_above: list[Row]
    rows_below: list[Row]
    """The rows below the headers that the search has already taken from the sheet."""


def find_header_row(table_source: TableSource, rows: Iterator[Row]) -> HeaderRow | None:
    """Returns the first of the rows that fit the table best, or None if no row can be the headers.

    Only the row that the mapping sets is tried, if it sets one. The search takes no more rows than it needs.
    """
    source = table_source.source
    searched_rows: list[Row] = []
    layouts_by_position: dict[int, Layout] = {}
    for line, cells in rows:
        if not any(cell.strip() for cell in cells):
            continue
        searched_rows.append((line, cells))
        must_be_the_headers = line in (KEYS_LINE, source.header_row)
        if must_be_the_headers or source.header_row is None:
            layout = match_headers(table_source.table, source, cells[: MAX_COLUMNS + 1])
            layouts_by_position[len(searched_rows) - 1] = layout
            if must_be_the_headers or layout.is_complete or len(searched_rows) >= HEADER_SEARCH_ROWS:
                break

    if not layouts_by_position:
        return None
    best = max(layouts_by_position, key=lambda position: _likeness_to_headers(layouts_by_position[position]))
    return HeaderRow(searched_rows[best], layouts_by_position[best], searched_rows[:best], searched_rows[best + 1 :])


def header_fit(table_source: TableSource, rows: Iterable[Row]) -> float:
    """Scores how well the rows' best headers fit the table, so that the delimiters of a text file can be compared.

    Complete headers are a perfect fit. Otherwise more of the table's columns score higher, and more cells break a tie.
    """
    header_row = find_header_row(table_source, iter(rows))
    if header_row is None:
        return 0
    if header_row.layout.is_complete:
        return PERFECT_FIT
    tie_breaker = header_row.layout.width / (MAX_COLUMNS + 2)  # This stays below one, even for a row that is too wide.
    return (len(header_row.layout.fields) + tie_breaker) / _MORE_COLUMNS_THAN_ANY_TABLE


def _likeness_to_headers(layout: Layout) -> tuple[int, int]:
    """Ranks a row by the columns that it names, and then by its other filled cells.

    Of rows that name no column, all that are wider than a title rank the same, so that the first is shown in the error.
    """
    if layout.fields:
        return len(layout.fields), len(layout.unknown)
    return 0, min(len(layout.unknown), _CELLS_OF_MORE_THAN_A_TITLE)
