"""Names rows and columns as a spreadsheet shows them."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from ....workspace.mapping_types import CELL_ADDRESS
from ...formats.sheet import Sheet


class NumberedRow(NamedTuple):
    number: int
    """The row's number in a spreadsheet, which is what a mapping goes by."""
    line: int
    """The line on which it starts in a text file, which is what messages go by."""
    cells: Sequence[str]

    @property
    def is_empty(self) -> bool:
        return not any(map(str.strip, self.cells))

    def cell(self, position: int) -> str:
        return self.cells[position].strip() if position < len(self.cells) else ""


def numbered_rows(sheet: Sheet) -> Iterator[NumberedRow]:
    """Yields a sheet's rows. In a text file a row may take several lines, and a 'sep=' line is no row.

    Records, as of JSON or a query, are counted as if under a row of headers. Several of them may share a line.
    """
    first_number = 0 if sheet.has_delimiter_line else 1
    return (NumberedRow(number, line, cells) for number, (line, cells) in enumerate(sheet.rows(), first_number))


def row_and_position(address: str) -> tuple[int, int]:
    """Returns the row's number and the column's place from 0, so that D2 gives 2 and 3."""
    _, letters, row, _ = CELL_ADDRESS.split(address)
    column_number = 0
    for letter in letters:
        column_number = column_number * len(ascii_uppercase) + ascii_uppercase.index(letter) + 1
    return int(row), column_number - 1


def column_letters(position: int) -> str:
    """Returns A for the first column, and AA for the one after Z."""
    rounds, place = divmod(position, len(ascii_uppercase))
    return (column_letters(rounds - 1) if rounds else "") + ascii_uppercase[place]
