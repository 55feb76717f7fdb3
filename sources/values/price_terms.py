"""Finds what a header or a cell says about a price beside its amount: 'EUR/100 kg' has a currency and a basis."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...workspace.names import keyword, plain
from ..tables.rates import TARIFFS
from .currencies import ANY_SYMBOL, KNOWN_CODES, MAJOR_CODES, currencies_of
from .units import PLAIN_TON
from .words import choices_by_keyword

PER = r"(?:/|\b(?i:per|por|pro|par|je)\b)"
"""A pattern for what comes before a basis."""
WORDS_FOR_PRICE = ("rate", "price", "tarifa", "precio", "preis", "tarif", "prix", "preco")

_BASES_BY_KEYWORD = choices_by_keyword(TARIFFS.by_name["basis"])
_COUNTS_THAT_ARE_NO_BASIS = (*PLAIN_TON, "ldm", "lademeter", "loadingmetre", "teu", "feu", "cft", "cuft", "ft3", "oz")
_COUNTS_THAT_ARE_NO_BASIS += ("g", "shortton", "hour", "day", "box", "carton", "parcel", "package", "m2", "tkm")
_LONGEST_BASIS_IN_WORDS = 3
_CACHED_TEXTS = 4096

_COUNT_AFTER_PER = re.compile(rf"(?=(?P<per>{PER}) ?(?P<count>[1-9]\d*(?:[., ]000)?)? ?(?P<words>[a-z].*))")
_ABBREVIATION_WITH_A_SLASH = re.compile(r"\b([a-z])/([a-z])\b")
_SYMBOL = re.compile(ANY_SYMBOL)
_EURO_PALLET = re.compile(r"(?i)\beuro?[ -]?pal")
_WORDS_NEAR_A_CURRENCY = {*WORDS_FOR_PRICE, "per", "cost", "costo", "charge", "min", "minimum", "freight", "paid"}
_CODE_PER_COUNT = re.compile(r"[A-Z]{3} ?/ ?(\d|[a-z]|KG|CBM)")
_CENTS = re.compile(r"¢|(?<!per )\b(cents?|centavos?|centimes?)\b|\bct ?/")


class Basis(NamedTuple):
    """What a rate counts, as a text states it. '/100 kg' is the basis kg, per 100."""

    name: str
    per: int = 1

    @property
    def is_known(self) -> bool:
        """Whether tariffs can have this basis. They cannot have a plain ton, or a loading metre."""
        return self.name in _BASES_BY_KEYWORD.values()

    def __str__(self) -> str:
        if self.name == "percent":
            return "a percentage"
        return f"per {self.name}" if self.per == 1 else f"per {self.per} {self.name}"


@lru_cache(maxsize=_CACHED_TEXTS)
def basis_in(text: str) -> Basis | None:
    """Returns the basis that a header, or the end of a cell, states. A text that states several states none."""
    text = _ABBREVIATION_WITH_A_SLASH.sub(r"\1\2", _spaced(text))  # The slash of B/L, T/T and W/M is not 'per'.
    bases = set(filter(None, map(_basis_after_per, _COUNT_AFTER_PER.finditer(text))))
    words = re.findall(r"[a-z0-9]+", text)
    if "wm" in words:
        bases.add(Basis("wm"))
    is_percent = "%" in text or "percent" in words or "per cent" in text
    if is_percent and not currencies_in_header(text):
        bases.add(Basis("percent"))
    if not bases:
        return _basis_beside_price(words)
    return bases.pop() if len(bases) == 1 else None


def is_basis_alone(text: str) -> bool:
    """Says whether a text is a basis and no more, as '/kg' and 'per 100 kg' are."""
    parts = _COUNT_AFTER_PER.match(_spaced(text))
    return bool(parts) and keyword(parts["words"]) in (*_BASES_BY_KEYWORD, *_COUNTS_THAT_ARE_NO_BASIS)


@lru_cache(maxsize=_CACHED_TEXTS)
def currencies_in_header(header: str) -> frozenset[str]:
    """Returns the currencies that a header's sign or code may stand for, or none if it has several that disagree.

    A minor currency counts only in a header that speaks of a price, as MAD and PEN are also airports.
    """
    header = _EURO_PALLET.sub("pal", header.replace("_", " "))
    words = re.findall(r"[^\W\d]+", header)
    speaks_of_a_price = not _WORDS_NEAR_A_CURRENCY.isdisjoint(map(plain, words)) or _CODE_PER_COUNT.search(header)
    signs = _SYMBOL.findall(header)
    for word in words:
        is_major = word.upper() in (*MAJOR_CODES, "EURO", "EUROS", "ZŁ", "KČ", "KR")
        if is_major or (word in KNOWN_CODES and speaks_of_a_price):
            signs.append(word)
    return frozenset.intersection(*map(currencies_of, signs)) if signs else frozenset()


def is_in_cents(header: str) -> bool:
    """Says whether a header gives its amounts in hundredths, as 'Rate (cents/lb)' does."""
    return bool(_CENTS.search(_spaced(header)))


def without_currency(header: str) -> str:
    """Returns a header's words without its currency: 'min charge' for 'Min. charge in EUR'."""
    terms = {"in", "en", "em", "euro", "euros", "cents", *map(str.lower, (*KNOWN_CODES, *MAJOR_CODES))}
    words = re.findall(r"[a-z0-9]+|/", _spaced(_SYMBOL.sub(" ", header)))
    return " ".join(word for word in words if word not in terms)


def without_price_terms(header: str) -> str:
    """Returns a header's words without its currency and basis: 'rate' for 'Rate in EUR per 100 kg'."""
    text = without_currency(header)
    per = re.search(PER, text)
    if per and is_basis_alone(text[per.start() :]):
        return text[: per.start()].strip()
    return text


def _spaced(text: str) -> str:
    return " ".join(plain(text).replace("_", " ").split())


def _basis_after_per(parts: re.Match[str]) -> Basis | None:
    """Returns the basis that the first words after a 'per' name, taking as many of them as make sense."""
    words = re.findall(r"[a-z0-9]+", parts["words"])
    if words[0] in ("chargeable", "eur", "euro") and len(words) > 1:
        del words[0]
    count = int(re.sub(r"\D", "", parts["count"] or "1"))
    for length in range(_LONGEST_BASIS_IN_WORDS, 0, -1):
        name = "".join(words[:length])
        if name in _COUNTS_THAT_ARE_NO_BASIS:
            return Basis(name, count)
        if name not in _BASES_BY_KEYWORD:
            continue
        basis = _BASES_BY_KEYWORD[name]
        if basis == "trip":  # The 40 of 'per 40 container' is a size, and 'Rail/Truck' names two modes.
            return None if re.search(r"\b(rail|air|sea|ocean) ?$", parts.string[: parts.start()]) else Basis(basis)
        return Basis(basis, count)
    return None


def _basis_beside_price(words: list[str]) -> Basis | None:
    """Returns the basis of a header such as 'Pallet rate'. In 'Truck rate' or 'Unit price' it is too unsure."""
    other_words = [word for word in words if word not in WORDS_FOR_PRICE and word.upper() not in MAJOR_CODES]
    basis = _BASES_BY_KEYWORD.get("".join(other_words))
    if set(words).isdisjoint(WORDS_FOR_PRICE) or basis in (None, "trip", "unit", "shipment"):
        return None
    return Basis(basis)
