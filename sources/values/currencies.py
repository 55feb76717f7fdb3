"""Parses currency codes, and checks that a sign beside an amount is that of the currency in which it will be taken."""

import re

import polars as pl

from ..tables.declaration import Table, text_of
from .faults import with_fault

CURRENCY_SIGN = r"(?:[A-Z]{3} ?\$?|(?:US|MX|Mex|CA|C|AU|A|R)?\$(?: ?[A-Z]{3}| ?M\.?N\.?)?|[€£¥₹])"
"""A pattern for what may stand beside an amount, such as USD, US$, €, or '$ M.N.' (moneda nacional, for pesos)."""

_CURRENCY_BY_SIGN = {
    "€": "EUR",
    "£": "GBP",
    "₹": "INR",
    "US$": "USD",
    "MX$": "MXN",
    "MEX$": "MXN",
    "R$": "BRL",
    "C$": "CAD",
    "CA$": "CAD",
    "A$": "AUD",
    "AU$": "AUD",
}
_CURRENCIES_BY_SHARED_SIGN = {
    "$": "USD MXN CAD AUD NZD SGD HKD TWD ARS CLP COP UYU DOP CUP BRL JMD TTD NIO",
    "¥": "JPY CNY",
}


def parse_currency(text: str) -> str:
    """Returns a three-letter code. A sign is accepted only if one currency alone uses it, so $ is not."""
    code = _CURRENCY_BY_SIGN.get(text.upper(), text.upper())
    if not re.fullmatch("[A-Z]{3}", code):
        raise ValueError("is not a currency code. Use three letters, such as USD.")
    return code


def with_currency_signs_checked(
    frame: pl.DataFrame, table: Table, column: str, workspace_currency: str
) -> pl.DataFrame:
    """Records a fault for each amount whose sign is of another currency, so that €5 is never taken for 5 dollars.

    A tariff is in the currency of its row. Every other amount is in the workspace's.
    """
    is_tariff = table.name == "tariffs"
    currency = pl.lit(workspace_currency)
    if is_tariff and "currency" in frame.columns:
        currency = pl.col("currency").fill_null(workspace_currency)

    signs = frame.select(pl.col(text_of(column)).str.extract_all(CURRENCY_SIGN).list.last()).to_series()
    fitting_pairs = [f"{sign} {code}" for sign in signs.drop_nulls().unique() for code in _currencies_of(sign.strip())]
    pair_in_row = pl.concat_str(pl.lit(signs), currency, separator=" ")  # This is null where there is no sign.
    is_foreign = pl.col(column).is_not_null() & ~pair_in_row.is_in(fitting_pairs)

    remedy = "Give the row's currency in the currency column." if is_tariff else "Convert it."
    return with_fault(frame, column, pl.when(is_foreign).then(pl.format(f"is not in {{}}. {remedy}", currency)))


def _currencies_of(sign: str) -> list[str]:
    """Returns the currencies that a sign or a code beside an amount may stand for."""
    code = re.search(r"[A-Z]{3}", sign)
    if code:
        return [code[0]]
    if re.search(r"M\.?N", sign):
        return ["MXN"]
    if sign.upper() in _CURRENCY_BY_SIGN:
        return [_CURRENCY_BY_SIGN[sign.upper()]]
    return _CURRENCIES_BY_SHARED_SIGN.get(sign, "").split()
