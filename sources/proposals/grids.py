"""Opens a file as grids of trimmed text, without knowing which table it holds."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ...workspace.settings import Settings, Source
from ..formats.delimited import read_delimited
from ..formats.encoding import decode
from ..formats.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS, UnreadableError, refuse_too_many
from ..formats.sheet import BROKEN, KEYS_LINE, Row, Sheet, as_text
from ..mapping.file_opening import open_file, open_workbook, read_bytes
from ..mapping.input_files import DELIMITED_SUFFIXES, READABLE_SUFFIXES, REFUSED_SUFFIXES, WORKBOOK_SUFFIXES
from ..mapping.table_sources import TableSource
from ..tables import TABLES
from .header_meanings import meaning_of

MOST_ROWS = 5000
"""Only this many rows of a sheet are looked at."""
_WORTH_OF_A_KNOWN_HEADER = 100
"""In choosing a delimiter, a known header counts as much as this many other cells."""


@dataclass(frozen=True)
class Grid:
    sheet: Sheet
    rows: list[list[str]]
    """All have the same width. The first is row 1, as a spreadsheet shows it."""
    has_keys: bool
    """Whether the first row is the keys of records, as in JSON, and so has no number."""

    @property
    def is_cut_short(self) -> bool:
        return len(self.rows) == MOST_ROWS


def open_grids(path: Path, settings: Settings) -> list[Grid]:
    """Returns a grid for each sheet. A file that cannot be read is an UnreadableError."""
    return [_grid_of(sheet) for sheet in _open_sheets(path, settings)]


def cell_name(row_index: int, column_index: int) -> str:
    """Returns a cell's name, such as B3, from its indexes, which count from 0."""
    letters = ""
    number = column_index + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row_index + 1}"


def distinct_cells(cells: Iterable[str]) -> list[str]:
    """Returns the filled cells, each once, so that a merged cell counts as one."""
    return [cell for cell in dict.fromkeys(cells) if cell]


def _open_sheets(path: Path, settings: Settings) -> list[Sheet]:
    suffix = path.suffix.lower()
    if suffix not in (*READABLE_SUFFIXES, *REFUSED_SUFFIXES):
        raise UnreadableError("its format is not read. Save it as xlsx or CSV.")
    if suffix in WORKBOOK_SUFFIXES:
        return open_workbook(path)
    if suffix in DELIMITED_SUFFIXES:
        text = decode(read_bytes(path), settings.encoding, [])
        return [read_delimited(text, None, _delimiter_fit)]
    source = Source.model_validate({"encoding": settings.encoding})
    return open_file(path, TableSource(TABLES["orders"], source))


def _delimiter_fit(rows: Iterable[Row]) -> float:
    """Scores a delimiter, from 0 to below 1, by the known headers that it sets free, and then by the cells."""
    cells = [cell for _, row in islice(rows, HEADER_SEARCH_ROWS) for cell in row[:MAX_COLUMNS]]
    known_headers = sum(1 for cell in set(cells) if meaning_of(cell))
    score = known_headers * _WORTH_OF_A_KNOWN_HEADER * HEADER_SEARCH_ROWS + len(cells)
    return score / (score + 1)


def _grid_of(sheet: Sheet) -> Grid:
    rows_not_shown = 1 if sheet.has_delimiter_line else 0
    lines_and_cells = list(islice(sheet.rows(), rows_not_shown, rows_not_shown + MOST_ROWS))
    width = max((len(cells) for _, cells in lines_and_cells), default=0)
    refuse_too_many(width, MAX_COLUMNS, "columns")
    rows = []
    for _, cells in lines_and_cells:
        texts = ["" if cell.startswith(BROKEN) else as_text(cell).strip() for cell in cells]
        rows.append(texts + [""] * (width - len(texts)))
    has_keys = bool(rows) and lines_and_cells[0][0] == KEYS_LINE
    return Grid(sheet, rows, has_keys)
