"""Finds the headers of a file that a query reads. They are not ours, so the query's own words are the clue."""

import re
from collections.abc import Iterable
from itertools import islice
from statistics import median_low

from ....workspace.settings import Source
from ...formats.limits import HEADER_SEARCH_ROWS, MAX_COLUMNS, UnreadableError
from ...formats.sheet import KEYS_LINE, Row, as_text

SPACES = " \t\r\n\xa0\u202f\u200b\ufeff"
_TEXT_COMMENT_OR_NAME = re.compile(r"""'[^']*'|--[^\n]*|"([^"]+)"|([^\W\d]\w*)""")
"""It captures a quoted name or a bare one. Texts and comments match too, so that their words are passed over."""


def names_in(source: Source) -> set[str]:
    """Returns the words of a query that may be headers, in lower case."""
    matches = _TEXT_COMMENT_OR_NAME.findall(source.sql or "")
    return {(quoted or bare).lower() for quoted, bare in matches if quoted or bare}


def delimiter_fit(names_in_query: set[str], rows: Iterable[Row]) -> float:
    """Scores a delimiter by the query's names that it gives as cells, and then by the cells of a usual row.

    The score stays below a perfect fit, so that all delimiters are tried.
    """
    top_rows = [texts for texts in map(_texts, islice(rows, HEADER_SEARCH_ROWS)) if texts] or [[]]
    most_names = max(_count_of_names(texts, names_in_query) for texts in top_rows)
    score = most_names * MAX_COLUMNS + median_low(map(len, top_rows))
    return score / (score + 1)


def place_of_headers(top_rows: list[Row], source: Source) -> int:
    """Returns the place of the row that header_row sets, or else of the first with the most of the query's names.

    A title, which fills half the cells of the fullest row at most, is passed over.
    """
    if len(source.header_rows) > 1:
        raise UnreadableError("a query's files have one row of headers. Give header_row one number.")
    for place, (line, _) in enumerate(top_rows):
        if line in (KEYS_LINE, *source.header_rows):
            return place

    texts_by_row = [_texts(row) for row in top_rows]
    most_cells = max(map(len, texts_by_row), default=0)
    places = [place for place, texts in enumerate(texts_by_row) if len(texts) > most_cells / 2]
    if source.header_rows or not places:
        raise UnreadableError("it has no header row. Export it again, or correct header_row.")
    names_in_query = names_in(source)
    return max(places, key=lambda place: _count_of_names(texts_by_row[place], names_in_query))


def column_names(header_row: Row, names_in_query: set[str]) -> list[str]:
    """Returns a distinct name for each column. The third is called column3 if it has no header."""
    line, cells = header_row
    names: dict[str, str] = {}
    for number, header in enumerate(map(_trimmed, cells), 1):
        if header.lower() in names and header.lower() in names_in_query:
            raise UnreadableError(f"two columns have the header '{header}', which the sql uses. Rename one.", line)
        name = header or f"column{number}"
        while name.lower() in names:
            name = f"{name}_{number}"
        names[name.lower()] = name
    return list(names.values())


def _count_of_names(texts: list[str], names_in_query: set[str]) -> int:
    return len(names_in_query.intersection(text.lower() for text in texts))


def _texts(row: Row) -> list[str]:
    _, cells = row
    return [text for text in map(_trimmed, cells) if text]


def _trimmed(cell: str) -> str:
    return as_text(cell).strip(SPACES)
