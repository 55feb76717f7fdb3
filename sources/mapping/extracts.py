"""Takes one table's cells out of a sheet, as text."""

from dataclasses import dataclass

import polars as pl

from ...workspace.settings import Source
from ..formats.sheet import KEYS_LINE, Sheet
from ..tables.declaration import Table
from .cell_frames import cells_below
from .header_checks import NoTableError, refuse_data_above_headers, refuse_unusable_headers
from .header_row import find_header_row
from .headers import Layout
from .reshaping.steps import one_row_of_cells
from .reshaping.table_position import SheetTop
from .reshaping.table_reading import reshaped_table
from .table_sources import TableSource
from .unread_cells import with_unread_cells_of_repeats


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

    refuse_unusable_headers(header_row, table_source, label)
    if not table_source.source.header_row:
        refuse_data_above_headers(header_row)
    cells = cells_below(header_row, rows, sheet.delimiter, keep_unread=table_source.table.feeds == "tariffs")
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
        reshaped = reshaped_table(label, sheet, top, position, table_source)
    source = top.matcher.plain_source.model_copy(update={"constants": reshaped.constants})
    notes = tuple(reshaped.notes)
    return Extract(file, label, table_source.table, source, reshaped.layout, sheet.delimiter, reshaped.cells, notes)


def _without_header_mapping(table_source: TableSource) -> TableSource:
    """Drops what a mapping says about headers. That is meant for the table's other files, as a feed has our names."""
    keys = ("header_row", "last_row", "fill_down", "where", "unpivot", "columns", "cells")
    source = table_source.source.model_copy(update={key: Source.model_fields[key].default for key in keys})
    return TableSource(table_source.table, source)


def _is_a_list_of_records(sheet: Sheet) -> bool:
    """Says whether a sheet's headers are the keys of its records, rather than a row of the file."""
    first_line, _ = next(iter(sheet.rows()), (None, None))
    return first_line == KEYS_LINE
