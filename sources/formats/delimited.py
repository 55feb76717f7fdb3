"""CSV and its kin. The csv module reads them, because it tells on which line each record starts."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator

from .limits import MAX_CELL_CHARACTERS, UnreadableError
from .sheet import Row, Sheet

_DELIMITERS = ",;\t|"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+")
_END = "\0"


def read_delimited(text: str, delimiter: str | None, header_fit: Callable[[Iterable[Row]], float]) -> Sheet:
    """Unless it is given, the delimiter is the one with which the headers fit best. A fit of 1 is perfect."""
    if marked := _EXCEL_HINT.match(text):
        delimiter, text = delimiter or marked[1], text[marked.end() :]
    chosen, best = delimiter or ",", -1.0
    for candidate in () if delimiter else _DELIMITERS:
        try:
            fit = header_fit(records(text, candidate))
        except UnreadableError:
            continue
        if fit > best:
            chosen, best = candidate, fit
        if fit >= 1:
            break
    return Sheet(lambda: records(text, chosen), delimiter=chosen)


def records(text: str, delimiter: str) -> Iterator[Row]:
    def lines() -> Iterator[str]:
        yield from (line[0] for line in _LINE.finditer(text))
        yield _END  # An open quote swallows this.

    reader, line, width = csv.reader(lines(), delimiter=delimiter, skipinitialspace=delimiter != " "), 1, 2
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if reader.line_num > line and any(_swallows_rows(cell, delimiter, width) for cell in cells):
                raise UnreadableError('a quote (") opens here and takes in the rows below. Close or remove it.', line)
            yield line, cells
            line, width = reader.line_num + 1, max(width, len(cells))
    except csv.Error:
        raise UnreadableError(
            f'a cell is longer than the limit of {MAX_CELL_CHARACTERS:,} characters. Look for an unclosed quote (").',
            line,
        ) from None


def _swallows_rows(cell: str, delimiter: str, width: int) -> bool:
    return cell.endswith(_END) or (("\n" in cell or "\r" in cell) and cell.count(delimiter) >= max(width - 1, 2))
