"""Tells the user what is wrong with a file's headers, and which of them are not read."""

from ...workspace.names import hint, nearest
from ...workspace.settings import Source
from ..tables.declaration import Table
from .column_names import names_of
from .headers import Layout, has_no_order_ids, mapped_headers

_SIMILARITY_FOR_A_MISSING_COLUMN = 0.5
"""A loose guess is welcome here, because the column has to be somewhere."""
_SIMILARITY_FOR_AN_UNREAD_COLUMN = 0.72
"""Only a close guess is given here, because most unread columns are rightly unread."""
_MOST_HEADERS_IN_AN_ERROR = 12
_MOST_HEADERS_IN_A_NOTE = 20
_NO_ORDER_IDS = (
    "it has no column order_id, so each row is an order, named by its file and line. Give each export a name of its "
    "own, and no row that another has. If a column does name the orders, map it under [sources.orders.columns]."
)


def header_errors(layout: Layout, table: Table, source: Source) -> list[str]:
    """Returns a message for each column that is given twice or is missing. With any of these the file is not read."""
    errors = [
        f"both '{first.header}' and '{second.header}' give {first.column}. Remove or rename one of them."
        for first, second in layout.repeated
    ]
    for column in layout.missing:
        expected_header = mapped_headers(table, source).get(column, column)
        errors.append(_missing_column_error(column, expected_header, layout.unknown, table))
        if column == "order_id" and table.name == "orders":
            errors[-1] += ' If each row is an order of its own, map order_id = "" there.'
    return errors


def header_notes(layout: Layout, table: Table, source: Source) -> list[str]:
    """Returns notes on the headers that feed nothing, and on the mapped headers that the file does not have."""
    found_columns = {field.column for field in layout.fields}
    absent_names = [name for name, meaning in names_of(table).items() if meaning.column not in found_columns]
    notes = _unread_header_notes(layout.unknown, absent_names)
    for name, header in source.columns.items():
        if header and name in absent_names:
            notes.append(f"the mapped column '{header}' is not there.{hint(header, layout.unknown)}")
    if table.name == "orders" and has_no_order_ids(layout, source) and "order_id" not in source.columns:
        notes.append(_NO_ORDER_IDS)
    return notes


def _missing_column_error(column: str, expected_header: str, unknown_headers: tuple[str, ...], table: Table) -> str:
    """Returns the error for a missing column, with the header that may be meant and the line that would map it."""
    similar_header = nearest(expected_header, unknown_headers, _SIMILARITY_FOR_A_MISSING_COLUMN)
    if similar_header:
        clue = f"Did you mean '{similar_header}'?"
    else:
        clue = f"The other headers are: {', '.join(unknown_headers[:_MOST_HEADERS_IN_AN_ERROR]) or 'none'}."
    mapping_line = f'{column} = "{similar_header or "its header"}"'
    return (
        f"the column '{expected_header}' is missing. {clue} "
        f"Add it, or map it with {mapping_line} under [sources.{table.name}.columns]."
    )


def _unread_header_notes(unknown_headers: tuple[str, ...], absent_names: list[str]) -> list[str]:
    """Returns a note for each header that looks like a misspelling of an absent column, and one note for the rest."""
    notes = []
    other_headers = []
    for header in dict.fromkeys(unknown_headers):
        suggestion = hint(header, absent_names, _SIMILARITY_FOR_AN_UNREAD_COLUMN)
        if suggestion:
            notes.append(f"the column '{header}' is not read.{suggestion}")
        else:
            other_headers.append(f"'{header}'")

    if len(other_headers) > _MOST_HEADERS_IN_A_NOTE:
        other_headers = [*other_headers[:_MOST_HEADERS_IN_A_NOTE], "..."]
    if other_headers:
        notes.append(f"these columns are not read: {', '.join(other_headers)}.")
    return notes
