"""Tells the user what is wrong with a file's headers, and which of them are not read."""

import re

from ...workspace.names import hint, nearest, plain
from ...workspace.settings import Source
from ..tables.declaration import Table
from ..values.units import TIME_UNITS
from .column_names import names_of
from .header_units import column_hint, contradiction, names_for
from .headers import Layout, has_no_order_ids, mapped_headers

_SIMILARITY_FOR_A_MISSING_COLUMN = 0.5
"""A loose guess is welcome here, because the column has to be somewhere."""
_SIMILARITY_FOR_AN_UNREAD_COLUMN = 0.72
"""Only a close guess is given here, because most unread columns are rightly unread."""
_MOST_HEADERS_IN_AN_ERROR = 12
_MOST_HEADERS_IN_A_NOTE = 20
_WORKING_DAYS = re.compile(r"working|business|werktag|arbeitstag|ouvr[ea]|habiles|uteis")
_NO_ORDER_IDS = (
    "it has no column order_id, so each row is an order, named by its file and line. Give each export a name of its "
    "own, and no row that another has. If a column does name the orders, map it under [sources.orders.columns]."
)


def header_errors(layout: Layout, table: Table, source: Source) -> list[str]:
    """Returns a message for each column that is given twice, in the wrong unit, or not at all. Each stops the read."""
    errors = [
        f"both '{first.header}' and '{second.header}' give {first.column}. Remove or rename one of them."
        for first, second in layout.repeated
    ]
    for field in layout.fields:
        problem = contradiction(field.header, field.column, field.measure) if source.columns.get(field.name) else None
        if problem:
            errors.append(f"'{field.header}' is mapped to {field.name}, but {problem}")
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
    notes = _unread_header_notes(layout.unknown, table, absent_names)
    notes += _working_day_notes(layout)
    for name, header in source.first_headers.items():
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
    name, *other_units = names_for(similar_header or "", column)
    mapping_line = f'{name} = "{similar_header or "its header"}"'
    if_other_unit = f" In another unit, its name is {' or '.join(other_units)}." if other_units else ""
    return (
        f"the column '{expected_header}' is missing. {clue} "
        f"Add it, or map it with {mapping_line} under [sources.{table.name}.columns].{if_other_unit}"
    )


def _working_day_notes(layout: Layout) -> list[str]:
    """Returns a note for each duration whose header counts working days, as plans count every day."""
    return [
        f"the column '{field.header}' is read as calendar time, so a weekend does not lengthen it."
        for field in layout.fields
        if field.measure.unit in TIME_UNITS and _WORKING_DAYS.search(plain(field.header))
    ]


def _unread_header_notes(unknown_headers: tuple[str, ...], table: Table, absent_names: list[str]) -> list[str]:
    """Returns a note for each header that looks like a misspelling of an absent column, and one note for the rest."""
    notes = []
    other_headers = []
    for header in dict.fromkeys(unknown_headers):
        suggestion = column_hint(header, table, absent_names, _SIMILARITY_FOR_AN_UNREAD_COLUMN)
        if suggestion:
            notes.append(f"the column '{header}' is not read.{suggestion}")
        else:
            other_headers.append(f"'{header}'")

    if len(other_headers) > _MOST_HEADERS_IN_A_NOTE:
        other_headers = [*other_headers[:_MOST_HEADERS_IN_A_NOTE], "..."]
    if other_headers:
        notes.append(f"these columns are not read: {', '.join(other_headers)}.")
    return notes
