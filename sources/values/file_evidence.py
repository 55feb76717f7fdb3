"""Looks through a whole file for proof of its decimal mark or date order, where a table's own cells give none.

The proof may stand in a title block, in a second table, on another sheet, or in a row or column that is not read.
Nothing says what those cells hold, so only texts that can hardly be anything but a date or an amount count.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from ...workspace.errors import FreightplanError
from ..formats.limits import UnreadableError
from ..formats.sheet import NATIVE, Sheet
from .conventions import Ambiguity
from .currencies import CURRENCY_SIGN

_ROWS_SEARCHED_IN_A_SHEET = 20_000
_MONTHS_IN_A_YEAR = 12
_MOST_DAYS_IN_A_MONTH = 31
_DATE = re.compile(r"(?<![\w./-])(\d\d?)([./-])(\d\d?)\2(?:19|20)\d\d(?![\w/])", re.ASCII)
_AMOUNT = re.compile(rf"(?:(?P<before>{CURRENCY_SIGN}) ?)?-?(?P<digits>\d[\d.,]*) ?(?P<after>{CURRENCY_SIGN}|%)?")
_PROOFS_BY_MARK = {
    mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+[{mark}]\d+|\d+[{mark}]\d\d?|0[{mark}]\d+")
    for mark, other in (".,", ",.")
}
_MAY_BE_NO_AMOUNT = re.compile(r"(?:[012]?\d|3[01])\.\d\d?|[1-7],[1-7]")
"""13.30 may be a time, 31.12 a day, 2.1 a version, and 1,3 two weekdays."""


class FileEvidence:
    """The conventions that each file proves. A file is opened again only if it is asked about."""

    def __init__(self, sheets_of: Callable[[str], Iterable[Sheet]]) -> None:
        self._sheets_of = sheets_of
        self._proven: dict[tuple[str, Ambiguity], set[str]] = {}

    def proven(self, file: str, ambiguity: Ambiguity) -> set[str]:
        """Returns each convention that some cell of the file proves. Two contradict each other."""
        if ambiguity is Ambiguity.LANGUAGE:
            return set()
        if (file, ambiguity) not in self._proven:
            find = _date_orders_proven if ambiguity is Ambiguity.DATE_ORDER else _decimal_marks_proven
            try:
                self._proven[file, ambiguity] = {convention for cell in self._texts(file) for convention in find(cell)}
            except (UnreadableError, FreightplanError):  # A part that cannot be read may have said otherwise.
                self._proven[file, ambiguity] = set()
        return self._proven[file, ambiguity]

    def _texts(self, file: str) -> set[str]:
        texts = set()
        for sheet in self._sheets_of(file):
            if not sheet.hidden:
                for _, cells in islice(sheet.rows(), _ROWS_SEARCHED_IN_A_SHEET):
                    texts.update(cell.strip() for cell in cells if not cell.startswith(NATIVE))
        return texts


def _date_orders_proven(text: str) -> Iterator[str]:
    """Yields the order of each date in a text, such as 'Valid until 31.12.2026', that has a day over twelve."""
    for first, _, second in _DATE.findall(text):
        month, day = sorted((int(first), int(second)))
        if 1 <= month <= _MONTHS_IN_A_YEAR < day <= _MOST_DAYS_IN_A_MONTH:
            yield "dmy" if day == int(first) else "mdy"


def _decimal_marks_proven(text: str) -> Iterator[str]:
    """Yields the decimal mark of a text such as '54,50', '2.400,000' or '$9.50'."""
    amount = _AMOUNT.fullmatch(text)
    if not amount:
        return
    has_a_sign = amount["before"] or amount["after"]
    if has_a_sign or not _MAY_BE_NO_AMOUNT.fullmatch(amount["digits"]):
        yield from (mark for mark, proof in _PROOFS_BY_MARK.items() if proof.fullmatch(amount["digits"]))
