"""Takes one table's cells out of a sheet, as text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

import polars as pl

from ...workspace.errors import FreightplanError
from ...workspace.settings import Source
from ..findings import where
from ..formats.limits import MAX_COLUMNS, MAX_ROWS, UnreadableError, refuse_too_many
from ..formats.sheet import KEYS_LINE, Row, Sheet
from ..tables.declaration import WHOLE_ROW, Table, fault_of
from .header_messages import header_errors
from .header_row import HeaderRow, find_header_row
from .headers import Layout
from .reshaping.merged_cells import with_merges_spread
from .reshaping.steps import Reshaped, grid_layout, one_row_of_cells, reshape
from .reshaping.table_end import TableEnd
from .reshaping.table_position import SheetTop, TablePosition
from .reshaping.title_cells import TitleCells, moved_table_notes
from .table_sources import TableSource
from .unread_cells import unread_cells, with_unread_cells_of_repeats

_ROWS_IN_A_CHUNK = 20_000
"""Rows go into Polars this many at a time, so that few are Python objects at once."""
_FEWEST_CELLS_OF_A_DATA_ROW = 4
"""A row above the headers with fewer filled cells than this is a title or a remark, however narrow the table is."""


@dataclass(frozen=True)
class Extract:
    """The rows that one file or sheet gives one table."""

    file: str
    label: str
    """The file's name for messages, which includes the sheet's."""
    table: Table
    """The table as the file was read for it, such as surcharges for some of the tariffs."""
    source: Source
    layout: Layout
    delimiter: str | None
    cells: pl.DataFrame
    """For each row: its line, any fault of the whole row, and the text of each field, under the field's name."""
    notes: tuple[str, ...] = ()
    """Where the mapping does not quite fit the sheet."""


class NoTableError(FreightplanError):
    """The sheet has too few of the table's columns to be meant for it. It may be a cover page or a sheet of notes."""


def read_extract(
    file: str, label: str, sheet: Sheet, table_source: TableSource, may_be_another_table: bool = False
) -> Extract | None:
    """Returns the table's cells in a sheet, or None for an empty list of JSON records, which needs no headers.

    Headers that have left their `header_row` are followed, unless the sheet may as well be meant for something else.
    """
    if sheet.is_feed:
        table_source = _without_header_mapping(table_source)
    if table_source.source.reshapes:
        return _reshaped_extract(file, label, sheet, table_source)
    rows = iter(sheet.rows())
    header_row = find_header_row(table_source, rows)
    lacks_headers = header_row is None or header_row.layout.missing
    if lacks_headers and table_source.source.header_row and not may_be_another_table:
        return _reshaped_extract(file, label, sheet, table_source)
    if header_row is None:
        if _is_a_list_of_records(sheet):
            return None
        raise NoTableError(f"{label}: it has no header row. Export it again, or remove it.")

    _refuse_unusable_headers(header_row, table_source, label)
    if not table_source.source.header_row:
        _refuse_data_above_headers(header_row)
    cells = _cells_below(header_row, rows, sheet.delimiter, keep_unread=table_source.table.feeds == "tariffs")
    if table_source.table.name == "orders" and not table_source.source.repeated:
        _, headers = header_row.row
        cells = with_unread_cells_of_repeats(cells, sheet, headers, header_row.layout)
    return Extract(file, label, table_source.table, table_source.source, header_row.layout, sheet.delimiter, cells)


def _reshaped_extract(file: str, label: str, sheet: Sheet, table_source: TableSource) -> Extract | None:
    """Returns the cells of a sheet whose mapping says where its table is, and how to reshape it."""
    top = SheetTop(table_source, sheet)
    if table_source.source.is_one_row_of_cells:
        reshaped = one_row_of_cells(top, label, table_source)
    else:
        position = top.table_position()
        if position is None and _is_a_list_of_records(sheet):
            return None
        if position is None:
            raise NoTableError(f"{label}: it has no header row. Export it again, correct header_row, or remove it.")
        reshaped = _reshaped_table(label, sheet, top, position, table_source)
    source = top.matcher.plain_source.model_copy(update={"constants": reshaped.constants})
    notes = tuple(reshaped.notes)
    return Extract(file, label, table_source.table, source, reshaped.layout, sheet.delimiter, reshaped.cells, notes)


def _reshaped_table(
    label: str, sheet: Sheet, top: SheetTop, position: TablePosition, table_source: TableSource
) -> Reshaped:
    headers = position.headers
    last_header_row = position.header_rows[-1]
    rows_above = [(row.line, row.cells) for row in top.rows.values() if row.number < last_header_row.number]
    header_row = HeaderRow((last_header_row.line, headers.headers), headers.layout, rows_above, rows_below=[])
    plain_table_source = TableSource(table_source.table, top.matcher.plain_source)
    _refuse_unusable_headers(header_row, plain_table_source, label, headers.errors)
    if not table_source.source.header_row:
        _refuse_data_above_headers(header_row)
    title_cells = TitleCells(table_source, top, label).read(position.moved_by)

    end = TableEnd(table_source.source.last_row, position)
    rows = with_merges_spread(end.rows(top.rows_below(last_header_row.number)), sheet)
    keep_unread = table_source.table.feeds == "tariffs"
    grid = _cells_below(header_row, rows, sheet.delimiter, keep_unread, grid_layout(headers, bool(sheet.delimiter)))
    reshaped = reshape(grid, headers, last_header_row.line, title_cells, table_source)
    return replace(reshaped, notes=[*moved_table_notes(position, title_cells), *end.notes, *reshaped.notes])


def _without_header_mapping(table_source: TableSource) -> TableSource:
    """Drops what a mapping says about headers. That is meant for the table's other files, as a feed has our names."""
    keys = ("header_row", "last_row", "fill_down", "where", "unpivot", "columns", "cells")
    source = table_source.source.model_copy(update={key: Source.model_fields[key].default for key in keys})
    return TableSource(table_source.table, source)


def _is_a_list_of_records(sheet: Sheet) -> bool:
    """Says whether a sheet's headers are the keys of its records, rather than a row of the file."""
    first_line, _ = next(iter(sheet.rows()), (None, None))
    return first_line == KEYS_LINE


def _refuse_unusable_headers(
    header_row: HeaderRow, table_source: TableSource, label: str, other_errors: Sequence[str] = ()
) -> None:
    """Raises an error if a column is missing or repeated. It is a NoTableError if the sheet is unlike the table."""
    layout = header_row.layout
    refuse_too_many(layout.width, MAX_COLUMNS, "columns")
    line, _ = header_row.row
    errors = [*header_errors(layout, table_source.table, table_source.source), *other_errors]
    errors = [f"{where(label, line)}: {error}" for error in errors]
    if not errors:
        return
    sure_fields = [field for field in layout.fields if not field.is_tentative]
    is_nearly_the_table = len(sure_fields) > 1 and len(sure_fields) >= len(layout.missing)
    lacks_no_column = bool(sure_fields) and not layout.missing
    if is_nearly_the_table or lacks_no_column or layout.repeated:
        raise FreightplanError(*errors)
    raise NoTableError(*errors)


def _refuse_data_above_headers(header_row: HeaderRow) -> None:
    """Refuses a row above the headers that is about as full as they are and has several numbers.

    Such a row is more likely data than a title, and data must never be skipped in silence.
    """
    header_count = len(header_row.layout.fields) + len(header_row.layout.unknown)
    cells_of_a_data_row = max(_FEWEST_CELLS_OF_A_DATA_ROW, header_count - 1)
    for line, cells in header_row.rows_above:
        filled_cells = [cell for cell in cells if cell.strip()]
        cells_with_digits = [cell for cell in filled_cells if any(map(str.isdigit, cell))]
        if len(filled_cells) >= cells_of_a_data_row and len(cells_with_digits) > 1:
            raise UnreadableError(
                "this row is above the headers, but looks like data. Move it, or set header_row.", line
            )


def _cells_below(
    header_row: HeaderRow,
    unread_rows: Iterator[Row],
    delimiter: str | None,
    keep_unread: bool,
    layout: Layout | None = None,
) -> pl.DataFrame:
    """Returns the cells of all rows below the headers. Repeats of the headers, as in joined exports, are left out.

    `layout` says which cells to take, where those are not simply the fields of the headers.
    """
    _, header_cells = header_row.row
    headers = list(header_cells)
    data_rows = ((line, cells) for line, cells in chain(header_row.rows_below, unread_rows) if cells != headers)

    chunks = []
    row_count = 0
    while True:
        rows = list(islice(data_rows, _ROWS_IN_A_CHUNK))
        row_count += len(rows)
        refuse_too_many(row_count, MAX_ROWS, "rows")
        chunk = _frame_of_cells(rows, layout or header_row.layout, delimiter)
        if keep_unread:
            chunk = chunk.with_columns(unread_cells(rows, headers, header_row.layout))
        chunks.append(chunk)
        if len(rows) < _ROWS_IN_A_CHUNK:
            return pl.concat(chunks)


def _frame_of_cells(rows: list[Row], layout: Layout, delimiter: str | None) -> pl.DataFrame:
    """Returns some rows as a frame of text. A short row is padded with blanks.

    A row of a text file with more filled cells than headers gets a fault, because an unquoted delimiter may have
    shifted its values into the wrong columns.
    """
    width = layout.width
    too_long = f"has more cells than the {width} headers. Put quotes around values that hold '{delimiter}'."
    faults: list[str | None] = [None] * len(rows)
    cells_by_row = [cells for _, cells in rows]
    for index, cells in enumerate(cells_by_row):
        if len(cells) < width:
            padding = [""] * (width - len(cells))
            cells_by_row[index] = [*cells, *padding]
        elif len(cells) > width and delimiter and any(cell.strip() for cell in cells[width:]):
            faults[index] = too_long

    columns = [
        pl.Series("line", [line for line, _ in rows], pl.Int64),
        pl.Series(fault_of(WHOLE_ROW), faults, pl.String),
    ]
    for field in layout.fields:
        columns.append(pl.Series(field.name, [cells[field.index] for cells in cells_by_row], pl.String))
    return pl.DataFrame(columns)
