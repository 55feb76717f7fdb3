"""Reads the files behind one name in a query into a table of text, with the file and line of each row."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path

import polars as pl

from ....workspace.errors import FreightplanError
from ....workspace.names import hint
from ...findings import where
from ...formats.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS, MAX_ROWS, UnreadableError, refuse_too_many
from ...formats.sheet import BROKEN, NATIVE, Row, Sheet
from ..as_shown import without_withdrawn_rows
from ..file_matching import sheet_label
from ..file_opening import open_file, open_workbook
from ..input_files import WORKBOOK_SUFFIXES
from ..table_sources import TableSource, names_sheet
from .input_headers import SPACES, column_names, delimiter_fit, names_in, place_of_headers
from .named_files import NamedFiles

_ROWS_IN_A_CHUNK = 20_000


@dataclass(frozen=True)
class InputSheet:
    """The rows that one file or sheet gives a query."""

    file: str
    label: str
    lines: pl.Series
    cells: pl.DataFrame
    """A column for each header. Empty cells are null, and typed numbers still have their mark."""
    has_semicolons: bool
    counts_days_from_1904: bool
    notes: list[str] = field(default_factory=list)


def read_input_sheets(entry: NamedFiles, mapping: TableSource) -> list[InputSheet]:
    """Returns the sheets behind one name, in the order of their files. They must all have the headers in use."""
    names_in_query = names_in(mapping.source)
    input_sheets = []
    for file, path in entry.files.items():
        label = file
        try:
            for sheet in _chosen_sheets(open_input(path, mapping, names_in_query), entry, file):
                label = sheet_label(file, sheet)
                input_sheets.append(_read_sheet(file, sheet, mapping, names_in_query))
        except UnreadableError as error:
            raise FreightplanError(f"{where(label, error.line)}: {error}") from None
    _refuse_missing_headers(input_sheets, names_in_query)
    return input_sheets


def stacked_text(input_sheets: list[InputSheet]) -> pl.DataFrame:
    """Returns the cells of several sheets as one table of plain text. Headers match whatever their case and order."""
    spellings: dict[str, str] = {}
    frames = []
    for sheet in input_sheets:
        first_spellings = {name: spellings.setdefault(name.lower(), name) for name in sheet.cells.columns}
        frames.append(sheet.cells.rename(first_spellings))
    return pl.concat(frames, how="diagonal").select(pl.all().str.strip_prefix(NATIVE))


def open_input(path: Path, mapping: TableSource, names_in_query: set[str]) -> list[Sheet]:
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return open_workbook(path)
    return open_file(path, mapping, partial(delimiter_fit, names_in_query))


def _chosen_sheets(sheets: list[Sheet], entry: NamedFiles, file: str) -> list[Sheet]:
    """Returns the sheets that the entry names, or else the file's only visible one."""
    names = [sheet.name for sheet in sheets if sheet.name]
    if entry.sheet and names:
        chosen = [sheet for sheet in sheets if _is_named(sheet, entry.sheet)]
        if not chosen:
            raise UnreadableError(
                f"it has no sheet '{entry.sheet}'. Its sheets are: {', '.join(names)}.{hint(entry.sheet, names)}"
            )
        return chosen
    visible = [sheet for sheet in sheets if not sheet.hidden]
    if len(visible) != 1:
        raise UnreadableError(
            f'its sheets are: {", ".join(names)}. Name one under tables: {entry.name} = "{file}[its name]".'
        )
    return visible


def _is_named(sheet: Sheet, pattern: str) -> bool:
    """Says whether a sheet has this name, or is visible and fits it as a glob."""
    return names_sheet(pattern, sheet.name or "") and not (sheet.hidden and "*" in pattern)


def _read_sheet(file: str, sheet: Sheet, mapping: TableSource, names_in_query: set[str]) -> InputSheet:
    rows = iter(sheet.rows())
    top_rows = list(islice(rows, HEADER_SEARCH_ROWS))
    place = place_of_headers(top_rows, mapping.source)
    _, header_cells = top_rows[place]
    refuse_too_many(len(header_cells), MAX_COLUMNS, "columns")
    data_rows = (row for row in chain(top_rows[place + 1 :], rows) if row[1] != header_cells)

    cells = _numbered_cells(data_rows, len(header_cells), sheet.delimiter)
    cells, hidden_notes = without_withdrawn_rows(cells, sheet.hidden_cells(), mapping.table)
    named_cells = cells.drop("line")
    named_cells.columns = column_names(top_rows[place], names_in_query)
    return InputSheet(
        file,
        sheet_label(file, sheet),
        cells["line"],
        named_cells,
        has_semicolons=sheet.delimiter == ";",
        counts_days_from_1904=sheet.counts_days_from_1904,
        notes=[*sheet.notes, *hidden_notes, *_broken_cell_notes(named_cells, cells["line"], names_in_query)],
    )


def _broken_cell_notes(cells: pl.DataFrame, lines: pl.Series, names_in_query: set[str]) -> Iterator[str]:
    """Notes the first cell with no usable value in each column that the query uses, as it may drop that row."""
    for column in cells:
        if column.name.lower() not in names_in_query:
            continue
        broken_lines = lines.filter(column.str.starts_with(BROKEN))
        if len(broken_lines):
            yield (
                f"line {broken_lines[0]} has an error or an unsaved formula under '{column.name}', which the sql uses. "
                "A join or a condition would drop that row. Mend every such cell."
            )


def _numbered_cells(rows: Iterator[Row], width: int, delimiter: str | None) -> pl.DataFrame:
    """Returns the rows that are not empty, with their `line` and their trimmed cells."""
    schema = {f"cell_{place}": pl.String for place in range(width)}
    chunks = [pl.DataFrame(schema={**schema, "line": pl.Int64})]
    row_count = 0
    while chunk := list(islice(rows, _ROWS_IN_A_CHUNK)):
        row_count += len(chunk)
        refuse_too_many(row_count, MAX_ROWS, "rows")
        cells = [cells if len(cells) == width else _fitted((line, cells), width, delimiter) for line, cells in chunk]
        lines = pl.Series([line for line, _ in chunk], dtype=pl.Int64)
        chunks.append(pl.DataFrame(cells, schema, orient="row").with_columns(line=lines))
    texts = pl.col(pl.String)
    trimmed = pl.concat(chunks).with_columns(texts.str.strip_chars(SPACES).replace("", None))
    return trimmed.filter(pl.any_horizontal(texts.is_not_null()))


def _fitted(row: Row, width: int, delimiter: str | None) -> list[str]:
    """Pads a short row. A long one is refused, because an unquoted delimiter may have shifted its values."""
    line, cells = row
    if delimiter and any(cell.strip() for cell in cells[width:]):
        raise UnreadableError(
            f"it has more cells than the {width} headers. Put quotes around values that hold '{delimiter}'.", line
        )
    return [*cells[:width], *[""] * (width - len(cells))]


def _refuse_missing_headers(input_sheets: list[InputSheet], names_in_query: set[str]) -> None:
    """Refuses a file that lacks a header which the query uses and other files have. Its cells would pass for empty."""
    headers = [header for sheet in input_sheets for header in sheet.cells.columns if header.lower() in names_in_query]
    for sheet in input_sheets:
        own_headers = {header.lower() for header in sheet.cells.columns}
        for header in dict.fromkeys(headers):
            if header.lower() not in own_headers:
                raise FreightplanError(
                    f"{sheet.label}: the column '{header}' is missing, which the sql uses and other files have."
                    f"{hint(header, sheet.cells.columns)} Add or rename it."
                )
