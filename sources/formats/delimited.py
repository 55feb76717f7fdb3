"""Reads CSV and other delimited text, with Python's csv module because it tells on which line each record starts."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator

from .limits import MAX_CELL_CHARACTERS, UnreadableError
from .sheet import Row, Sheet

PERFECT_FIT = 1.0
HeaderFit = Callable[[Iterable[Row]], float]
"""Scores how well some rows' headers fit the table that is being read, from 0 to PERFECT_FIT."""

_USUAL_DELIMITERS = ",;\t|"
_EXCEL_DELIMITER_HINT = re.compile(r'"?sep=(?P<delimiter>.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_END_MARK = "\0"
"""A last line that is added to the text. If it turns up inside a cell, a quote was never closed."""

_FEWEST_DELIMITERS_OF_A_ROW = 2
"""A cell of several lines with fewer delimiters than this is taken for an address or a remark, in any file."""


def read_delimited(text: str, delimiter: str | None, header_fit: HeaderFit) -> Sheet:
    """Returns the text's sheet, split by the given delimiter, else by that of a 'sep=' line, else by the best fit.

    A given delimiter yields to another if only that one gives the headers, as when the file has been saved again.
    """
    hint = _EXCEL_DELIMITER_HINT.match(text)
    if hint:
        text = text[hint.end() :]
    stated = delimiter or (hint["delimiter"] if hint else None)
    if stated is None:
        chosen = _best_fitting_delimiter(text, header_fit)
    else:
        chosen = _stated_or_perfect(text, stated, header_fit)
    sheet = Sheet(lambda: delimited_rows(text, chosen), delimiter=chosen, has_delimiter_line=bool(hint))
    if delimiter and chosen != delimiter:
        sheet.notes.append(
            f"the mapping's delimiter is {delimiter!r}, but only {chosen!r} gives the headers, so it is used."
        )
    return sheet


def delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yields each record with the line on which it starts. A stray quote is refused, as it would hide whole rows."""
    reader = csv.reader(_lines_then_end_mark(text), delimiter=delimiter, skipinitialspace=delimiter != " ")
    line = 1
    widest_row = 0
    try:
        for cells in reader:
            if cells == [_END_MARK]:
                return
            spans_lines = reader.line_num > line
            if spans_lines and any(_holds_other_rows(cell, delimiter, widest_row) for cell in cells):
                raise UnreadableError('a quote (") opens here and takes in the rows below. Close or remove it.', line)
            yield line, cells
            line = reader.line_num + 1
            widest_row = max(widest_row, len(cells))
    except csv.Error:
        raise UnreadableError(
            f'a cell is longer than the limit of {MAX_CELL_CHARACTERS:,} characters. Look for an unclosed quote (").',
            line,
        ) from None


def _best_fitting_delimiter(text: str, header_fit: HeaderFit) -> str:
    """Returns the usual delimiter that gives the most of the table's headers. The earlier one wins a tie.

    Counting delimiters instead would be misled by titles and by decimal commas.
    """
    fits = _fits(text, _USUAL_DELIMITERS, header_fit)
    return max(fits, key=lambda delimiter: fits[delimiter], default=",")


def _stated_or_perfect(text: str, stated: str, header_fit: HeaderFit) -> str:
    """Returns the stated delimiter, unless it fits the headers imperfectly and another fits them perfectly."""
    fits = _fits(text, stated + _USUAL_DELIMITERS, header_fit)
    return next((delimiter for delimiter, fit in fits.items() if fit >= PERFECT_FIT), stated)


def _fits(text: str, delimiters: str, header_fit: HeaderFit) -> dict[str, float]:
    """Returns the fit of each delimiter by which the text can be read, up to the first that is perfect."""
    fits = {}
    for delimiter in dict.fromkeys(delimiters):
        try:
            fits[delimiter] = header_fit(delimited_rows(text, delimiter))
        except UnreadableError:
            continue
        if fits[delimiter] >= PERFECT_FIT:
            break
    return fits


def _lines_then_end_mark(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        yield line[0]
    yield _END_MARK


def _holds_other_rows(cell: str, delimiter: str, widest_row: int) -> bool:
    """Says whether a quoted cell runs to the end of the file, or has a line break and a whole row's delimiters."""
    if cell.endswith(_END_MARK):
        return True
    has_line_break = "\n" in cell or "\r" in cell
    delimiters_of_a_row = max(widest_row - 1, _FEWEST_DELIMITERS_OF_A_ROW)
    return has_line_break and cell.count(delimiter) >= delimiters_of_a_row
