"""Refuses headers under which a sheet cannot be read."""

from collections.abc import Sequence

from ...workspace.errors import FreightplanError
from ..findings import where
from ..formats.limits import MAX_COLUMNS, UnreadableError, refuse_too_many
from .header_messages import header_errors
from .header_row import HeaderRow
from .table_sources import TableSource

_FEWEST_CELLS_OF_A_DATA_ROW = 4
"""A row above the headers with fewer filled cells than this is a title or a remark, however narrow the table is."""


class NoTableError(FreightplanError):
    """The sheet has too few of the table's columns to be meant for it. It may be a cover page or a sheet of notes."""


def refuse_unusable_headers(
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


def refuse_data_above_headers(header_row: HeaderRow) -> None:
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
