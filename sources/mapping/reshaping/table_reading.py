"""Reads the rows of a mapped table, from its headers to its end, and has them reshaped."""

from dataclasses import replace

from ...formats.sheet import Sheet
from ..cell_frames import cells_below
from ..header_checks import refuse_data_above_headers, refuse_unusable_headers
from ..header_row import HeaderRow
from ..table_sources import TableSource
from ..unread_cells import with_unread_cells_of_repeats
from .merged_cells import with_merges_spread
from .steps import Reshaped, grid_layout, reshape
from .table_end import TableEnd
from .table_position import SheetTop, TablePosition
from .title_cells import TitleCells, moved_table_notes


def reshaped_table(
    label: str, sheet: Sheet, top: SheetTop, position: TablePosition, table_source: TableSource
) -> Reshaped:
    """Returns the table whose headers are at this position. If they do not fit the mapping, that is an error."""
    headers = position.headers
    last_header_row = position.header_rows[-1]
    rows_above = [(row.line, row.cells) for row in top.rows.values() if row.number < last_header_row.number]
    header_row = HeaderRow((last_header_row.line, headers.headers), headers.layout, rows_above, rows_below=[])
    plain_table_source = TableSource(table_source.table, top.matcher.plain_source)
    refuse_unusable_headers(header_row, plain_table_source, label, headers.errors)
    if not table_source.source.header_row:
        refuse_data_above_headers(header_row)
    title_cells = TitleCells(table_source, top, label).read(position.moved_by)

    end = TableEnd(table_source.source.last_row, position)
    rows = with_merges_spread(end.rows(top.rows_below(last_header_row.number)), sheet)
    keep_unread = table_source.table.feeds == "tariffs"
    grid = cells_below(header_row, rows, sheet.delimiter, keep_unread, grid_layout(headers, bool(sheet.delimiter)))
    reshaped = reshape(grid, headers, last_header_row.line, title_cells, table_source)
    if table_source.table.name == "orders" and not table_source.source.repeated:
        cells = with_unread_cells_of_repeats(reshaped.cells, sheet, headers.headers, headers.layout)
        reshaped = replace(reshaped, cells=cells)
    return replace(reshaped, notes=[*moved_table_notes(position, title_cells), *end.notes, *reshaped.notes])
