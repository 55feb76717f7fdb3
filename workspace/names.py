"""Compares the names and words that users type, forgiving differences that a reader would not notice."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

# White space, the soft hyphen, zero-width and direction marks, the word joiner and the byte order mark.
_INVISIBLE = re.compile(r"[\s\u00ad\u200b-\u200f\u2060\ufeff]+")
_NOT_LETTER_OR_DIGIT = re.compile(r"[\W_]+")

# How alike two spellings must be, from 0 to 1, for one to be suggested for the other. This is difflib's default.
_LEAST_SIMILARITY = 0.6


def fold(name: str) -> str:
    """Returns the key under which two spellings of a place, product or carrier count as the same name.

    Case, spacing and Unicode form are dropped. Accents are kept, because León and Leon may be different places.
    """
    lower_case = unicodedata.normalize("NFKC", name).casefold()
    return _INVISIBLE.sub("", lower_case)


def plain(text: str) -> str:
    """Returns the text in lower case and without accents."""
    letters_and_accents = unicodedata.normalize("NFKD", text.casefold())
    return "".join(character for character in letters_and_accents if not unicodedata.combining(character))


def keyword(text: str) -> str:
    """Returns only the letters and digits, plainly written, so that the header "Order ID" matches order_id."""
    return _NOT_LETTER_OR_DIGIT.sub("", plain(text))


def without_leading_zeros(name: str) -> str:
    """Returns the key under which 02134 and 2134 are alike, since a spreadsheet turns the one into the other."""
    return keyword(name).lstrip("0")


def nearest(name: str, known: Iterable[str], cutoff: float = _LEAST_SIMILARITY) -> str | None:
    """Returns the known name that is spelled most like this one, or None if none is as similar as the cutoff.

    A name that differs only in leading zeros comes before all others.
    """
    known_by_keyword = {keyword(candidate): candidate for candidate in known}
    if name[:1].isdigit() and keyword(name) not in known_by_keyword:
        digits = without_leading_zeros(name)
        for key, candidate in known_by_keyword.items():
            if key and key.lstrip("0") == digits:
                return candidate
    matches = difflib.get_close_matches(keyword(name), known_by_keyword, n=1, cutoff=cutoff)
    return known_by_keyword[matches[0]] if matches else None


def hint(name: str, known: Iterable[str], cutoff: float = _LEAST_SIMILARITY) -> str:
    """Returns " Did you mean ...?" to append to an error about an unknown name, or "" if no known name is close."""
    suggestion = nearest(name, known, cutoff)
    return f" Did you mean '{suggestion}'?" if suggestion else ""
