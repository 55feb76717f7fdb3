"""Says whether a file or sheet that has the name of a later table, such as zones, really holds that table.

The first release ignored such names, so a workspace may use them for anything. The headers decide.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from ..formats.delimited import read_delimited
from ..formats.limits import UnreadableError
from ..formats.sheet import Sheet
from .file_opening import open_file
from .header_row import find_header_row, header_fit
from .headers import Layout
from .table_sources import TableSource

_BYTES_SEARCHED_FOR_HEADERS = 65_536


def why_file_is_not(table_source: TableSource, path: Path) -> str | None:
    """Returns why a file does not hold the table, or None if it does.

    A damaged file that starts with the right headers does hold it, so that reading it stops the run.
    """
    try:
        return _why_none_is(table_source, open_file(path, table_source))
    except UnreadableError as error:
        with suppress(UnreadableError, OSError):
            if path.is_file() and _why_none_is(table_source, [_legible_start(table_source, path)]) is None:
                return None
        return str(error)


def _legible_start(table_source: TableSource, path: Path) -> Sheet:
    """Returns the start of a file as delimited text, without the bytes that cannot be read."""
    with path.open("rb") as file:
        start = file.read(_BYTES_SEARCHED_FOR_HEADERS)
    text = start.replace(b"\0", b"").decode("utf-8-sig", errors="ignore")
    return read_delimited(text, table_source.source.delimiter, partial(header_fit, table_source))


def why_sheet_is_not(table_source: TableSource, sheet: Sheet) -> str | None:
    """Returns why a sheet of a workbook does not hold the table, or None if it does."""
    if sheet.hidden:
        return "a hidden sheet is read only where a mapping names it."
    try:
        return _why_none_is(table_source, [sheet])
    except UnreadableError as error:
        return str(error)


def fed_in_first_release(table_source: TableSource, sheet: Sheet) -> bool:
    """Says whether a sheet fed the table that its workbook is named for, when its own name meant nothing."""
    if table_source.table.is_later or table_source.source.sheet:
        return False
    try:
        layout = _layout(table_source, sheet)
    except UnreadableError:
        return True  # Reading it reports the error.
    if layout is None or layout.missing:
        return False
    given = {*(field.column for field in layout.fields), *table_source.source.constants}
    return all(column.name in given for column in table_source.table.columns if column.required_unless)


def _why_none_is(table_source: TableSource, sheets: Iterable[Sheet]) -> str | None:
    table = table_source.table
    layouts = list(filter(None, (_layout(table_source, sheet) for sheet in sheets)))
    if not layouts:
        return "it has no header row."
    missing = min((layout.missing for layout in layouts), key=len)
    if not missing:
        return None
    wanted = [" or ".join(table.needs_one_of) if name in table.needs_one_of else name for name in missing]
    return (
        f"it lacks these columns of {table.name}: {', '.join(wanted)}. "
        f"If it holds {table.name}, add them, or map them under [sources.{table.name}.columns]."
    )


def _layout(table_source: TableSource, sheet: Sheet) -> Layout | None:
    header_row = find_header_row(table_source, iter(sheet.rows()))
    return header_row.layout if header_row else None
