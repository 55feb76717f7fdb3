"""Says what one header means in the trade, and in which unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...workspace.names import keyword
from .cell_kinds import currency_in
from .vocabulary import HEADERS, UNITS, first_mentioned, phrases, words_of

_IN_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_UNIT_WORDS = {word for listed in UNITS.values() for phrase in phrases(listed) for word in phrase.split()}
_WEIGHT_UNITS = ("kg", "lb", "g", "oz")
_WEIGHT_BANDS_BY_LANE_END = {"origin": "min_weight", "destination": "max_weight", "minimum_charge": "min_weight"}
"""'From' is a place, but 'From kg' is the start of a band."""
_MEANINGS_AND_RANKS = {
    keyword(phrase): (meaning, rank)
    for meaning, listed in HEADERS.items()
    for rank, phrase in enumerate(listed.split(", "))
}


class HeaderMeaning(NamedTuple):
    meaning: str
    """A key of the vocabulary's HEADERS."""
    rank: int
    """Of two headers with one meaning, the lower rank is the likelier."""
    unit: str | None


@lru_cache(maxsize=4096)
def header_meaning(header: str) -> HeaderMeaning | None:
    """Returns the meaning of a header, with or without its unit, its currency and whatever is in brackets."""
    unit = "in" if "(in)" in header.lower() else first_mentioned(header, UNITS)
    left_out = {*_UNIT_WORDS, (currency_in(header) or "").lower()}
    bare_words = [word for word in words_of(_IN_BRACKETS.sub(" ", header)).split() if word not in left_out]
    if keyword(header) in _MEANINGS_AND_RANKS:
        return HeaderMeaning(*_MEANINGS_AND_RANKS[keyword(header)], unit=None)
    if not bare_words and unit in _WEIGHT_UNITS and not currency_in(header):
        return HeaderMeaning("weight", 0, unit)
    if not bare_words and unit in ("days", "hours"):
        return HeaderMeaning("transit", 0, unit)

    meaning, rank = _MEANINGS_AND_RANKS.get("".join(bare_words), (None, 0))
    if meaning is None:
        return None
    if unit in _WEIGHT_UNITS:
        meaning = _WEIGHT_BANDS_BY_LANE_END.get(meaning, meaning)
    return HeaderMeaning(meaning, rank, unit)


def meaning_of(header: str) -> str | None:
    found = header_meaning(header)
    return found.meaning if found else None
