"""Parses values that are words: identifiers and names, modes, yes or no, and a column's fixed choices."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache

from ...workspace.names import hint, keyword, plain
from ..tables.declaration import Column

MODES = {
    "truck": "trucks, road, ground, lorry, ltl, ftl, camión, carretera, terrestre, autotransporte, tráiler",
    "train": "rail, railway, railroad, tren, ferrocarril, ferroviario",
    "ship": "ocean, sea, vessel, maritime, sea freight, ocean freight, barco, buque, marítimo, marítima, mar",
    "barge": "inland waterway, barcaza, fluvial",
    "air": "air freight, plane, flight, aéreo, aérea, avión, aire",
    "parcel": "courier, paquetería, paquete, mensajería",
}
"""Each known mode, and its other spellings with commas between them."""

_ANY_MODE = ("", "any", "all", "cualquiera", "todos")
_FLAGS = {"true": "yes, y, 1, sí, verdadero", "false": "no, n, 0, falso"}
_SCIENTIFIC_NOTATION = re.compile(r"\d([.,]\d+)?E\+\d+")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f]")


def _values_by_keyword(choices: Mapping[str, str]) -> dict[str, str]:
    """Returns the value that each accepted spelling stands for, by the spelling's keyword."""
    values = {}
    for value, other_spellings in choices.items():
        for spelling in (value, *other_spellings.split(", ")):
            values[keyword(spelling)] = value
    return values


_MODES_BY_KEYWORD = _values_by_keyword(MODES)
_FLAGS_BY_KEYWORD = _values_by_keyword(_FLAGS)


@cache
def choices_by_keyword(column: Column) -> dict[str, str]:
    """Returns the choice that each accepted spelling stands for, by the spelling's keyword."""
    return _values_by_keyword(column.choices)


@cache
def _aliases_by_keyword(column: Column) -> dict[str, str]:
    values = _values_by_keyword(column.aliases)
    values.pop("", None)  # The blank value has no keyword, and must not take in the names that are all signs.
    return values


def parse_identifier(text: str) -> str:
    """Returns an id in one Unicode form. An id such as 1.44E+09 is refused, because many ids may have become it."""
    if _SCIENTIFIC_NOTATION.fullmatch(text):
        raise ValueError("was shortened by a spreadsheet, and has lost digits. Export the column as text.")
    if _CONTROL_CHARACTER.search(text):
        raise ValueError("holds a line break or another control character. Remove it.")
    return unicodedata.normalize("NFC", text)


def parse_name(text: str, column: Column) -> str:
    """Returns a name with single spaces between its words, or the value for which it is a usual word.

    It is checked like an id, as many names are codes.
    """
    name = parse_identifier(" ".join(text.split()))
    if column.aliases:
        return _aliases_by_keyword(column).get(keyword(name), name)
    return name


def parse_choice(text: str, column: Column, table_name: str) -> str:
    """Returns the column's choice that a text spells. A leading 'per' is dropped, so that 'per kg' is the basis kg."""
    word = keyword(re.sub(r"^(per|por|pro|par|je) ", "", plain(text).replace("%", "percent")))
    choices = choices_by_keyword(column)
    if word not in choices:
        advice = hint(text, column.choices) or f" Map it under [sources.{table_name}.values.{column.name}]."
        raise ValueError(f"is not one of {', '.join(column.choices)}.{advice}")
    return choices[word]


def parse_mode(text: str) -> str:
    """Returns a known mode, or else the user's own word in lower case. A word that means any mode becomes blank."""
    word = keyword(text)
    if word in _ANY_MODE:
        return ""
    return _MODES_BY_KEYWORD.get(word) or " ".join(text.lower().split())


def parse_flag(text: str) -> str:
    """Returns 'true' or 'false' for a word such as yes, sí, N or 0."""
    word = keyword(text)
    if word not in _FLAGS_BY_KEYWORD:
        raise ValueError("is not yes or no.")
    return _FLAGS_BY_KEYWORD[word]
