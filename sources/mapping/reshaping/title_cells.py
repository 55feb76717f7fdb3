"""Takes the values that `cells` names, and refuses a cell that is empty, unreadable or may have moved."""

from typing import NamedTuple

import polars as pl

from ....workspace.errors import FreightplanError
from ...findings import where
from ..column_names import names_of
from ..table_sources import TableSource
from .addresses import column_letters, row_and_position
from .cell_texts import is_blank, is_one_of, parsed_texts, quoted, trimmed
from .table_position import SheetTop, TablePosition

_KINDS_THAT_TAKE_ANY_TEXT = ("id", "name", "text", "mode")
_FARTHEST_HINT = 3
"""A cell that has moved is looked for this many rows and columns away."""


class TitleCell(NamedTuple):
    name: str
    """Our column."""
    row: int
    position: int
    line: int
    text: str

    @property
    def address(self) -> str:
        return f"{column_letters(self.position)}{self.row}"


class TitleCells:
    """The cells that one mapping names in one sheet."""

    def __init__(self, table_source: TableSource, top: SheetTop, label: str) -> None:
        self._table_source = table_source
        self._top = top
        self._label = label

    def read(self, moved_by: int = 0) -> list[TitleCell]:
        """Returns the cells. Where the headers have moved, the cells below them have too, and those above must not."""
        first_header_row = min(self._table_source.source.header_rows, default=0)
        cells = []
        for name, address in self._table_source.source.cells.items():
            row, position = row_and_position(address)
            cells.append(self._cell(name, row + moved_by if row >= first_header_row else row, position))

        errors = [self._error(cell, fault) for cell in cells if (fault := self._fault(cell))]
        if moved_by and not errors:
            above_headers = [cell for cell in cells if cell.row < first_header_row + min(moved_by, 0)]
            errors = self._errors_if_moved(above_headers, moved_by)
        if errors:
            raise FreightplanError(*errors)
        return [cell._replace(text=self._without_blanks(cell.text) or "") for cell in cells]

    def _cell(self, name: str, row_number: int, position: int) -> TitleCell:
        row = self._top.row(row_number)
        return TitleCell(name, row_number, position, row.line, row.cell(position))

    def _without_blanks(self, text: str) -> str | None:
        """Returns the trimmed text, or None for a dash, N/A or a text that the mapping lists under `blank`."""
        cell = trimmed(pl.lit(text))
        return pl.select(pl.when(~is_blank(cell) & ~is_one_of(cell, self._table_source.source.blank)).then(cell)).item()

    def _fault(self, cell: TitleCell) -> str | None:
        """Returns why a cell cannot give its column. A word such as 'open' that `blank` lists is no fault."""
        if not cell.text:
            return "is empty."
        text = self._without_blanks(cell.text)
        if text is None:
            return None
        fault = parsed_texts(pl.Series([text]), cell.name, self._table_source)["fault"].item()
        return fault and f"holds {quoted([text])}. That {fault}"

    def _error(self, cell: TitleCell, fault: str) -> str:
        message = f"{where(self._label, cell.line)}: cells takes {cell.name} from {cell.address}, which {fault}"
        message += " If it has moved, correct cells"
        steps = range(-_FARTHEST_HINT, _FARTHEST_HINT + 1)
        moves = [(down, 0) for down in steps if down] + [(0, across) for across in steps if across]
        for down, across in sorted(moves, key=lambda move: (bool(move[1]), abs(sum(move)), sum(move) < 0)):
            if cell.position + across >= 0:
                neighbour = self._cell(cell.name, cell.row + down, cell.position + across)
                if not self._fault(neighbour):
                    return f"{message}: {neighbour.address} holds {quoted([neighbour.text])}."
        return f"{message}."

    def _errors_if_moved(self, cells: list[TitleCell], moved_by: int) -> list[str]:
        """Returns an error if the lowest cells would be as believable had they moved with the headers.

        A row that is added or removed moves all that is below it. So if the lowest cells have stayed, all have.
        A cell that moves up takes along those that it would pass.
        """
        pairs: list[tuple[TitleCell, TitleCell]] = []
        for cell in sorted(cells, key=lambda cell: -cell.row):
            is_pushed_along = any(cell.row >= min(lower.row, moved.row) for lower, moved in pairs)
            if is_pushed_along or not pairs:
                pairs.append((cell, self._cell(cell.name, cell.row + moved_by, cell.position)))
        if not all(self._could_replace(moved, cell) for cell, moved in pairs):
            return []
        return [
            f"{where(self._label, cell.line)}: the headers have moved from header_row, so cells may mean "
            f"{quoted([cell.text])} in {cell.address} or {quoted([moved.text])} in {moved.address} for {cell.name}. "
            "Correct header_row, last_row and cells."
            for cell, moved in pairs
            if moved.text != cell.text
        ]

    def _could_replace(self, other: TitleCell, cell: TitleCell) -> bool:
        """Says whether another cell would do for the column. For a name, digits tell it from a date or an amount."""
        table = self._table_source.table
        if table.by_name[names_of(table)[cell.name].column].kind in _KINDS_THAT_TAKE_ANY_TEXT:
            return bool(other.text) and (any(map(str.isalpha, other.text)) or not any(map(str.isalpha, cell.text)))
        return not self._fault(other)


def moved_table_notes(position: TablePosition, cells: list[TitleCell]) -> list[str]:
    """Returns a note if the headers are not in the mapping's row, with what each named cell was found to hold."""
    if not position.moved_by:
        return []
    row = position.header_rows[0].number
    note = f"the headers are in row {row}, and not in row {row - position.moved_by} as header_row says. "
    note += "The table is read from there, and any last_row moves with it."
    values = ", ".join(f"{cell.name} is {quoted([cell.text])} in {cell.address}" for cell in cells)
    return [f"{note} Check cells: {values}." if cells else note]
