"""Matches the headers that the first release left unread: those with a later unit, a currency or a basis.

A workspace may use such a header for something else, so any other header for the same column comes before it.
"""

import re
from functools import cache

from ...workspace.settings import Source
from ..tables.declaration import Table
from ..values.price_terms import WORDS_FOR_PRICE, basis_in, currencies_in_header, without_currency, without_price_terms
from .column_names import ColumnMeasure, header_key, names_of, own_names_by_key, synonyms_by_key
from .synonyms import LATER_SYNONYMS, SYNONYMS

_LIMIT_AND_A_LETTER = re.compile(r"(?i)(min|max)\.? ?[a-z]")
"""'Max T' is more likely a temperature than tonnes."""
_SHORTEST_UNIT_BEFORE_A_NAME = 3
"""'G. weight' is the gross weight, and not one in grams."""


def later_meaning(header: str, table: Table, source: Source) -> ColumnMeasure | None:
    """Returns what a header such as 'Weight (t)' or 'Price (EUR)' stands for, unless a constant gives that column."""
    meaning = None if _LIMIT_AND_A_LETTER.fullmatch(header) else _meanings_with_units(table).get(header_key(header))
    if meaning is None and table.name != "exchange_rates" and not source.unpivot:
        meaning = _meaning_of_money(header, table)
    constant_columns = {names_of(table)[name].column for name in source.constants}
    return None if meaning is None or meaning.column in constant_columns else meaning


@cache
def _meanings_with_units(table: Table) -> dict[str, ColumnMeasure]:
    """Returns what each name of a column stands for beside each word for a unit, by its `header_key`."""
    meanings = {}
    for meaning in names_of(table).values():
        for header in _headers_with_unit(meaning):
            meanings[header_key(header)] = meaning
    return meanings


def _headers_with_unit(meaning: ColumnMeasure) -> list[str]:
    unit = meaning.measure.unit
    if unit is None:
        return []
    before, _, after = (part.strip("_") for part in f"_{meaning.measure.name}_".partition(f"_{unit.suffix}_"))
    if after:
        return [f"{before} {word} {after}" for word in unit.words]

    listed = (SYNONYMS.get(meaning.column) or SYNONYMS.get(before), LATER_SYNONYMS.get(before or meaning.column))
    synonyms = [synonym for synonyms in filter(None, listed) for synonym in synonyms.split(", ")]
    headers = []
    for name in (before, *synonyms):
        for word in unit.words:
            headers += [f"{name} {word}", f"{name} in {word}", f"{name} em {word}"]
            if len(word) >= _SHORTEST_UNIT_BEFORE_A_NAME:
                headers.append(f"{word} {name}")
    return headers


def _meaning_of_money(header: str, table: Table) -> ColumnMeasure | None:
    """Returns the column of money that a header names beside its currency. Only a rate may have a basis as well."""
    has_currency = bool(currencies_in_header(header))
    if has_currency:
        key = header_key(without_currency(header))
        meaning = own_names_by_key(table).get(key) or synonyms_by_key(table).get(key)
        if meaning and table.by_name[meaning.column].kind == "money":
            return meaning

    has_basis = basis_in(header) is not None
    if table.feeds != "tariffs" or not (has_currency or has_basis):
        return None
    rest = without_price_terms(header)
    is_rate = rest in WORDS_FOR_PRICE or (not rest and has_currency and has_basis)
    return names_of(table)["rate"] if is_rate else None
