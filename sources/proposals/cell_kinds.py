"""Tells amounts, dates and currencies from other text, roughly. The real parsers have the last word."""

import re
from collections.abc import Iterable
from itertools import pairwise

_CURRENCY_CODES = (
    "USD EUR GBP CHF MXN BRL CAD AUD NZD CNY JPY KRW INR SGD HKD TWD THB VND MYR IDR AED SAR ZAR "
    "SEK NOK DKK PLN CZK HUF RON TRY ARS CLP COP PEN UYU MAD XOF"
)
_CURRENCY_CODE = re.compile(rf"(?<![A-Za-z])({_CURRENCY_CODES.replace(' ', '|')})(?![A-Za-z])")
_CURRENCIES_BY_SIGN = {"€": "EUR", "£": "GBP", "R$": "BRL", "US$": "USD", "MX$": "MXN", "₹": "INR"}
_SIGN = rf"(?:{_CURRENCY_CODES.replace(' ', '|')}|[A-Z]{{0,2}}\$|[€£¥₹%])"
_AMOUNT = re.compile(rf"{_SIGN}?\s*(?P<digits>\d[\d.,\s]*)\s*{_SIGN}?")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d{1,2}[./-]\d{1,2}[./-](?:\d{4}|\d\d)(?!\d)"
    r"|[^\W\d]{3,}\.? \d{1,2},? \d{4}|\d{1,2}\.?[ -](?:de )?[^\W\d]{3,}\.?[ -](?:de )?\d{4}"
)
_DAY_AND_MONTH = re.compile(r"(?<![\d./-])(\d\d?)[./-](\d\d?)[./-]\d{4}")
_MONTHS = 12
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d.*")
_THOUSANDS_MARK = re.compile(r"\s|(?<=[1-9])[.,](?=\d{3}(?!\d))|(?<=\d0)[.,](?=\d{3}(?!\d))")
_MARKS_OF_NOTHING = ("", "-", "–", "—", "n/a", "#n/a")


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(_TIME_OF_DAY.sub("", cell)))


def dates_in(text: str) -> list[str]:
    return _DATE.findall(text)


def evident_date_order(cells: Iterable[str]) -> str | None:
    """Returns 'dmy' or 'mdy' if some of a sheet's dates are unclear, and its other dates settle their order."""
    orders = set()
    for cell in cells:
        for first, second in _DAY_AND_MONTH.findall(cell):
            if int(first) > _MONTHS:
                orders.add("dmy")
            elif int(second) > _MONTHS:
                orders.add("mdy")
            else:
                orders.add("unclear")
    if "unclear" not in orders or len(orders) != 2:
        return None
    return (orders - {"unclear"}).pop()


def is_amount(cell: str) -> bool:
    return bool(_AMOUNT.fullmatch(cell)) and not is_date(cell)


def is_nothing(cell: str) -> bool:
    return cell.lower() in _MARKS_OF_NOTHING


def rough_number(cell: str) -> float | None:
    """Returns the size of an amount under its likelier decimal mark. It serves to compare cells, never to price."""
    match = _AMOUNT.fullmatch(cell)
    if not match:
        return None
    try:
        return float(_THOUSANDS_MARK.sub("", match["digits"]).replace(",", "."))
    except ValueError:
        return None


def trend(cells: list[str]) -> int:
    """Returns 1 if the amounts among the cells mostly rise, -1 if they mostly fall, and else 0."""
    numbers = [number for number in map(rough_number, cells) if number is not None]
    balance = sum((later > earlier) - (later < earlier) for earlier, later in pairwise(numbers))
    return (balance > 0) - (balance < 0)


def currency_in(text: str) -> str | None:
    """Returns the one currency that a text names, by its code or by a sign that no other currency has."""
    currencies = set(_CURRENCY_CODE.findall(text))
    currencies |= {code for sign, code in _CURRENCIES_BY_SIGN.items() if sign in text}
    if re.search(r"\beuros?\b", text, re.IGNORECASE):
        currencies.add("EUR")
    return currencies.pop() if len(currencies) == 1 else None
