"""Values that come from a fixed list."""

import re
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
_FLAGS = {"true": "yes, y, 1, sí, verdadero", "false": "no, n, 0, falso"}
_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "US$": "USD", "MX$": "MXN", "MEX$": "MXN", "R$": "BRL"}
_SIGNS |= {"C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD"}
_SHARED_SIGNS = {"$": "USD MXN CAD AUD NZD SGD HKD TWD ARS CLP COP UYU DOP CUP BRL JMD TTD NIO", "¥": "JPY CNY"}


def _spellings(choices: Mapping[str, str]) -> dict[str, str]:
    return {keyword(word): value for value, others in choices.items() for word in (value, *others.split(", "))}


_MODE_SPELLINGS, _FLAG_SPELLINGS = _spellings(MODES), _spellings(_FLAGS)


@cache
def _choices(column: Column) -> dict[str, str]:
    return _spellings(column.choices)


def parse_choice(text: str, column: Column, table: str) -> str:
    word = keyword(re.sub(r"^(per|por) ", "", plain(text)))
    if word not in _choices(column):
        raise ValueError(
            f"is not one of {', '.join(column.choices)}."
            + (hint(text, column.choices) or f" Map it under [sources.{table}.values.{column.name}].")
        )
    return _choices(column)[word]


def parse_mode(text: str) -> str:
    """Blank for a word that means any mode."""
    if keyword(text) in ("", "any", "all", "cualquiera", "todos"):
        return ""
    return _MODE_SPELLINGS.get(keyword(text)) or " ".join(text.lower().split())


def parse_flag(text: str) -> str:
    if keyword(text) not in _FLAG_SPELLINGS:
        raise ValueError("is not yes or no.")
    return _FLAG_SPELLINGS[keyword(text)]


def parse_currency(text: str) -> str:
    code = _SIGNS.get(text.upper(), text.upper())
    if not re.fullmatch("[A-Z]{3}", code):
        raise ValueError("is not a currency code. Use three letters, such as USD.")
    return code


def currencies_of(sign: str) -> list[str]:
    """The currencies that a sign or code beside an amount may stand for."""
    if code := re.search(r"[A-Z]{3}", sign):
        return [code[0]]
    if re.search(r"M\.?N", sign):
        return ["MXN"]
    return (_SIGNS.get(sign.upper()) or _SHARED_SIGNS.get(sign, "")).split()
