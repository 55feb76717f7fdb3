"""Scores how well a text file fits its mapping when it is split by some delimiter."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from ...formats.delimited import PERFECT_FIT
from ...formats.limits import UnreadableError
from ...formats.sheet import Row, Sheet
from ..header_row import header_fit
from ..table_sources import TableSource
from .addresses import NumberedRow
from .table_position import SheetTop, TwoPlacesError

_ANY_DELIMITER = ","
"""This only marks a sheet as text. Its rows come already split."""


def mapping_fit(table_source: TableSource, rows: Iterable[Row]) -> float:
    """Returns a score from 0 to PERFECT_FIT. More matches score higher, and more cells break a tie."""
    source = table_source.source
    if not source.reshapes and not source.header_row:
        return header_fit(table_source, rows)
    top = SheetTop(table_source, Sheet(lambda: _readable_rows(rows), delimiter=_ANY_DELIMITER))
    if source.is_one_row_of_cells:
        return _share_of_well_split_rows(list(top.rows.values()))
    try:
        position = top.table_position()
    except TwoPlacesError:
        return PERFECT_FIT
    if position is None:
        return 0
    width = position.headers.layout.width
    if position.fits_wholly and position.headers.match_count > 1 and width > 1:
        return PERFECT_FIT
    merit = position.headers.match_count + width / (width + 1)
    return merit / (merit + 1)


def _readable_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """Yields the rows above any stray quote. That is reported when the file is read, by its true delimiter."""
    with suppress(UnreadableError):
        yield from rows


def _share_of_well_split_rows(rows: list[NumberedRow]) -> float:
    """With no headers to go by, a row is well split if it has several cells, and none holds a semicolon, tab or bar."""
    well_split = [row for row in rows if len(row.cells) > 1 and set(";\t|").isdisjoint("".join(row.cells))]
    return len(well_split) / (len(rows) + 1)
