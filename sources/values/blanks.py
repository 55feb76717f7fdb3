"""Says which texts stand for an empty cell."""

import re

from ...workspace.names import keyword
from ..feeds.cbp import NO_READING
from ..formats.sheet import BROKEN
from ..tables.declaration import Column
from .currencies import CURRENCY_SIGN

SIGNS_FOR_BLANK = frozenset(("NULL", "null", "\\N", "N/A", "n/a", "-", "–", "—", "NaN", "nan", "NaT"))
ACCOUNTING_DASH = rf"^\s*(?:{CURRENCY_SIGN}\s*[-–—]|[-–—]\s*{CURRENCY_SIGN})\s*$"
"""A pattern for '$ -', which is how an accounting format shows a zero. Under a rate it means that there is none."""

_KEYWORDS_FOR_BLANK = frozenset(("na", "none", "nd"))
_NOT_AVAILABLE = re.compile(rf"#(N/A|N/D|NV)|{BROKEN}.* #N/A\..*")
"""A look-up that found nothing, as text in several languages, and as a workbook's error."""


def means_blank(text: str, column: Column) -> bool:
    """Says whether a text such as N/A stands for no value. In a required name or id, it is taken as written."""
    if not column.required and _NOT_AVAILABLE.fullmatch(text):
        return True
    if column.kind in ("id", "name", "text"):
        return not column.required and text in SIGNS_FOR_BLANK
    if text in SIGNS_FOR_BLANK:
        return True
    if text[-1].isdigit() or text.startswith(("#", BROKEN)):  # This spares numbers and dates the slower test below.
        return False
    keywords_for_blank = NO_READING if column.name == "wait_minutes" else _KEYWORDS_FOR_BLANK
    return keyword(text) in keywords_for_blank
