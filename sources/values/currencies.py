"""Knows the codes and signs of currencies, and which currencies each may stand for."""

import re

_ISO_CODES = (
    "AED AFN AMD AOA ARS AUD AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BWP BYN BZD CAD CDF CHF CLP CNH CNY COP "
    "CRC CUP CVE CZK DJF DKK DOP DZD EGP ETB EUR FJD GBP GEL GHS GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR "
    "ISK JMD JOD JPY KES KHR KRW KWD KYD KZT LAK LBP LKR LRD LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR "
    "MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SCR SDG SEK SGD SRD SYP THB "
    "TJS TMT TND TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND XAF XCD XOF XPF YER ZAR ZMW"
)
KNOWN_CODES = frozenset(_ISO_CODES.split())
"""Other capitals beside an amount, such as KGS or ALL, count as a currency only where the row gives that currency."""

_CURRENCIES_BY_SIGN = {
    "€": "EUR",
    "euro": "EUR",
    "euros": "EUR",
    "£": "GBP",
    "₹": "INR",
    "₩": "KRW",
    "₺": "TRY",
    "₽": "RUB",
    "₪": "ILS",
    "฿": "THB",
    "₫": "VND",
    "₱": "PHP",
    "₴": "UAH",
    "₦": "NGN",
    "zł": "PLN",
    "Kč": "CZK",
    "US$": "USD",
    "U$S": "USD",
    "MX$": "MXN",
    "Mex$": "MXN",
    "R$": "BRL",
    "C$": "CAD",
    "CA$": "CAD",
    "A$": "AUD",
    "AU$": "AUD",
    "NZ$": "NZD",
    "HK$": "HKD",
    "NT$": "TWD",
    "S$": "SGD",
    "CN¥": "CNY",
    "元": "CNY",
    "JP¥": "JPY",
    "円": "JPY",
    "$": "USD MXN CAD AUD NZD SGD HKD TWD ARS CLP COP UYU DOP CUP BRL JMD TTD NIO",
    "¥": "JPY CNY",
    "￥": "JPY CNY",
    "Rs": "INR PKR LKR NPR MUR",
    "Rs.": "INR PKR LKR NPR MUR",
    "kr": "SEK NOK DKK ISK",
    "kr.": "SEK NOK DKK ISK",
}
MAJOR_CODES = ("USD", "EUR", "GBP", "CHF", "CNY", "RMB", "JPY", "MXN", "CAD", "AUD", "BRL", "INR", "PLN")
"""These are known in lower case too, and anywhere in a header."""
_CURRENCIES_BY_FOLDED_SIGN = {sign.casefold(): codes.split() for sign, codes in _CURRENCIES_BY_SIGN.items()}
_SIGNS_LONGEST_FIRST = sorted(_CURRENCIES_BY_SIGN, key=len, reverse=True)

ANY_SYMBOL = "|".join(re.escape(sign) for sign in _SIGNS_LONGEST_FIRST if not sign.rstrip(".").isalpha())
"""A pattern for the signs that cannot be part of a word, such as € and US$."""
_ANY_SIGN = "|".join(map(re.escape, (*_SIGNS_LONGEST_FIRST, *MAJOR_CODES)))
CURRENCY_SIGN = rf"(?:(?i:euros?)|[A-Z]{{3}} ?\$?|\$ ?(?:[A-Z]{{3}}|M\.?N\.?)|(?i:{_ANY_SIGN}))"
"""A pattern for what may stand beside an amount, such as USD, US$, €, or '$ M.N.' (moneda nacional, for pesos)."""


def parse_currency(text: str) -> str:
    """Returns a three-letter code. A sign is accepted only if one currency alone uses it, so $ is not."""
    codes = _CURRENCIES_BY_FOLDED_SIGN.get(text.casefold(), [text.upper()])
    if len(codes) > 1 or not re.fullmatch("[A-Z]{3}", codes[0]):
        raise ValueError("is not a currency code. Use three letters, such as USD.")
    return codes[0]


def currencies_of(sign: str) -> frozenset[str]:
    """Returns the currencies that a sign or a code beside an amount may stand for."""
    sign = sign.strip()
    if sign.casefold() in _CURRENCIES_BY_FOLDED_SIGN:
        return frozenset(_CURRENCIES_BY_FOLDED_SIGN[sign.casefold()])
    code = re.search(r"[A-Z]{3}", sign.upper())
    if not code:
        return frozenset(["MXN"])  # Only M.N. is left.
    return frozenset(["CNY", "RMB"] if code[0] == "RMB" else [code[0]])
