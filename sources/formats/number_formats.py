"""Reads what a workbook's number format says about a cell: a percentage, a currency, a unit, zeros or a time of day.

A format has up to four sections, with semicolons between them. The first is for positive numbers, unless sections start
with a condition such as [>=1000]. Rounding, separators and colours only decorate a number, and are passed over.
"""

import operator
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from .sheet import NATIVE, as_text

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|am/pm|a/p|e[+-]|.', re.IGNORECASE | re.DOTALL)
"""Quoted text, a bracket, a character that is escaped or only pads, a word of the format language, or one character."""
_DIGIT_TOKENS = ("0", "#", "?", "general")
_TOKENS_OF_THE_NUMBER = (*_DIGIT_TOKENS, ".", ",", "%", "e+", "e-", "@")
_DATE_TOKENS = frozenset("dy")
_CLOCK_TOKENS = frozenset("hs")
_ELAPSED_TIME = re.compile(r"\[(h+|m+|s+)\]")
_CURRENCY_TAG = re.compile(r"\[\$(?P<sign>[^-\]]*)(?:-(?P<locale>[^\]]*))?\]")
_CONDITION = re.compile(r"\[(?P<comparison><=|>=|<>|<|>|=) ?(?P<bound>-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_THOUSANDS_OR_MILLIONS_LETTER = re.compile(r"^[kKMT] ?(?=\W)|(?<=\W) ?[kKM]$")
"""The letter beside a currency's sign, as in k€, T€ or $M."""
_ZERO_PADDING = re.compile("00+")
_DECORATION = " \xa0\u202f\u200e\u200f()+-–—*,:~"
_CODES_BY_LOCAL_SIGN = {
    "zł": "PLN",
    "Kč": "CZK",
    "Ft": "HUF",
    "lei": "RON",
    "Fr.": "CHF",
    "SFr.": "CHF",
    "S/": "PEN",
    "S/.": "PEN",
    "Rp": "IDR",
    "RM": "MYR",
    "R": "ZAR",
    "₺": "TRY",
    "₩": "KRW",
    "₽": "RUB",
    "₪": "ILS",
    "₫": "VND",
    "฿": "THB",
    "₱": "PHP",
    "₴": "UAH",
    "￥": "¥",
}
_CROWNS_BY_LOCALE = {"406": "DKK", "40F": "ISK", "414": "NOK", "814": "NOK", "41D": "SEK"}
"""Several countries write kr. The keys are Windows' language ids, as in [$kr-41D]."""
_SIGNS_IN_LETTERS = ("kr", "kr.", "Rs", "Rs.", "元", "円")
_CURRENCY_CODE = re.compile(r"\b[A-Z]{3}\b")
_SIGNIFICANT_DIGITS_OF_A_PERCENTAGE = 12
"""Fewer digits than a float has, so that 0.07 times 100 is written 7, and not 7.000000000000001."""


@dataclass(frozen=True)
class _Section:
    """What one section of a format adds to a number."""

    is_percentage: bool = False
    padded_width: int = 0
    sign: str = ""
    """The currency or unit beside the number."""
    thousands_dropped: int = 0
    """Each comma after the digits divides by 1,000, so that 0.0," t" shows 1500 as 1.5 t."""
    condition: tuple[str, float] | None = None
    shows_plus: bool = False
    """A weight break such as +45 is often the number 45 with a format, as a spreadsheet drops a typed plus."""

    def applies_to(self, number: str) -> bool:
        if self.condition is None:
            return True
        comparison, bound = self.condition
        return _COMPARISONS[comparison](float(number), bound)

    def shown(self, number: str) -> str:
        if self.is_percentage:
            return f"{float(number) * 100:.{_SIGNIFICANT_DIGITS_OF_A_PERCENTAGE}g}%"
        if self.padded_width and number.isdigit():
            number = number.zfill(self.padded_width)
        if self.thousands_dropped:
            number = format(Decimal(number).scaleb(-3 * self.thousands_dropped).normalize(), "f")
        if self.shows_plus and not number.startswith("-"):
            number = f"+{number}"
        return f"{number}%" if self.sign == "%" else f"{number} {self.sign}".rstrip()


@dataclass(frozen=True)
class NumberFormat:
    """A format that says more about a cell than its value does."""

    sections: tuple[_Section, ...] = ()
    shows_only_the_time: bool = False

    def shown(self, cell: str) -> str:
        """Returns a cell as it is shown: 0.075 as 7.5%, 70801 as 070801, or 1250.5 as '1250.5 €'."""
        if self.shows_only_the_time:
            return _marked_as_a_time(cell)
        if cell.startswith(NATIVE):
            number = as_text(cell)
            for section in self.sections:
                if section.applies_to(number):
                    return NATIVE + section.shown(number)
        return cell


def parse_number_format(code: str) -> NumberFormat | None:
    """Returns what a format's code says about its cells, or None if it only decorates them."""
    tokens_by_section = _tokens_by_section(code)
    first_tokens = {token.lower() for token in tokens_by_section[0]}
    if first_tokens & _DATE_TOKENS or any(map(_ELAPSED_TIME.fullmatch, first_tokens)):
        return None
    if first_tokens & _CLOCK_TOKENS:
        return NumberFormat(shows_only_the_time=True)

    sections = tuple(map(_parse_section, tokens_by_section))
    if sections[0].condition is None:  # Negative numbers and zero have the currency or unit of positive ones.
        sections = sections[:1]
    return None if sections == (_Section(),) else NumberFormat(sections)


def is_a_currency(sign: str) -> bool:
    """Says whether the text beside a number has a currency's sign or code, as '€/kg' and 'CHF' do."""
    has_a_symbol = any(unicodedata.category(character) == "Sc" for character in sign)
    return has_a_symbol or sign in _SIGNS_IN_LETTERS or bool(_CURRENCY_CODE.search(sign))


def _marked_as_a_time(cell: str) -> str:
    """Marks a date that is shown as its time alone. The date stays, for a column that wants the whole moment."""
    date_and_time = re.fullmatch(r"(\d{4}-\d\d-\d\d)(T[\d:.]+)?", cell)
    if not date_and_time:
        return cell
    return NATIVE + date_and_time[1] + (date_and_time[2] or "T00:00:00")


def _tokens_by_section(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _parse_section(tokens: list[str]) -> _Section:
    conditions = [match for match in map(_CONDITION.fullmatch, tokens) if match]
    condition = (conditions[0]["comparison"], float(conditions[0]["bound"])) if conditions else None
    digit_places = [place for place, token in enumerate(tokens) if token.lower() in _DIGIT_TOKENS]
    if not digit_places:
        return _Section(condition=condition)

    tokens_before = tokens[: digit_places[0]]
    tokens_after = tokens[digit_places[-1] + 1 :]
    has_a_currency_tag = any(tag and tag["sign"] for tag in map(_CURRENCY_TAG.fullmatch, tokens_before))
    sign = _sign(_shown_text(tokens_before), _shown_text(tokens_after), has_a_currency_tag)
    thousands_dropped = len(list(takewhile(lambda token: token == ",", tokens_after)))
    if thousands_dropped and is_a_currency(sign):  # 1500 that is shown as 1.5 k€ is still 1500 €.
        sign = _THOUSANDS_OR_MILLIONS_LETTER.sub("", sign)
        thousands_dropped = 0

    unquoted = "".join(token for token in tokens if token[0] not in '"\\[_*')  # Nor is a bracket or a pad a digit.
    padded_width = len(unquoted) if _ZERO_PADDING.fullmatch(unquoted) else 0
    shows_plus = "".join(map(_text_of_token, tokens_before)).strip() == "+"
    return _Section(
        is_percentage="%" in tokens,
        padded_width=padded_width,
        sign=sign,
        thousands_dropped=thousands_dropped if sign else 0,
        condition=condition,
        shows_plus=shows_plus,
    )


def _sign(text_before: str, text_after: str, has_a_currency_tag: bool) -> str:
    """Returns the currency or unit in the texts around a number. Other text before it, such as 'Zone', is a label."""
    text_before = _CODES_BY_LOCAL_SIGN.get(text_before, text_before)
    text_after = _CODES_BY_LOCAL_SIGN.get(text_after, text_after)
    if not any(character.isalpha() or character == "%" for character in text_after) and not is_a_currency(text_after):
        text_after = ""
    if not is_a_currency(text_before) and not has_a_currency_tag:
        return text_after
    separator = "" if text_after.startswith("/") else " "
    return f"{text_before}{separator}{text_after}".strip()


def _shown_text(tokens: list[str]) -> str:
    return " ".join("".join(map(_text_of_token, tokens)).split()).strip(_DECORATION)


def _text_of_token(token: str) -> str:
    """Returns the text that a token shows beside the number."""
    currency = _CURRENCY_TAG.fullmatch(token)
    if currency and currency["sign"].rstrip(".") == "kr":
        return _CROWNS_BY_LOCALE.get((currency["locale"] or "").upper().lstrip("0"), "kr")
    if currency:
        return currency["sign"]
    if token[0] == '"':
        return token.strip('"')
    if token[0] == "\\":
        return token[1:]
    if token[0] in "[_*" or token.lower() in _TOKENS_OF_THE_NUMBER:
        return ""
    return token
