"""How users' names are compared."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

_INVISIBLE = re.compile(r"[\s\u00ad\u200b-\u200f\u2060\ufeff]+")
_NOT_WORD = re.compile(r"[\W_]+")


def fold(name: str) -> str:
    """The form in which two names are the same: no case, spacing or Unicode form. Accents count."""
    return _INVISIBLE.sub("", unicodedata.normalize("NFKC", name).casefold())


def plain(text: str) -> str:
    """Lower case without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def keyword(text: str) -> str:
    """The form in which headers and fixed words are compared: letters and digits only, without accents."""
    return _NOT_WORD.sub("", plain(text))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name most like this one, if any is close."""
    spellings = {keyword(candidate): candidate for candidate in known}
    close = difflib.get_close_matches(keyword(name), spellings, n=1, cutoff=cutoff)
    return spellings[close[0]] if close else None


def hint(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence to append to an error, or nothing."""
    close = nearest(name, known, cutoff)
    return f" Did you mean '{close}'?" if close else ""
