"""Takes a number out of the signs around it: a currency, a basis, a percent sign or a unit."""

import re
from fractions import Fraction
from typing import NamedTuple

from ...workspace.names import keyword, plain
from ..tables.declaration import Column
from .blanks import ACCOUNTING_DASH
from .currencies import CURRENCY_SIGN
from .price_terms import PER, basis_in, is_basis_alone
from .units import HOURS, PLAIN_TON, SHORT_TONS, TONNES, WEIGHT_UNITS, Measure, Unit, family_of, measures_of, unit_named

_DIGITS_AND_MARKS = re.compile(r"[0-9.,]+")
_ACCOUNTING_DASH = re.compile(ACCOUNTING_DASH)
_SIGN_THEN_AMOUNT = re.compile(rf"(?P<minus>[+-]?) ?{CURRENCY_SIGN} ?(?P<amount>[^A-Z]+?)(?: ?[A-Z]{{3}}| ?M\.?N\.?)?")
_AMOUNT_THEN_SIGN = re.compile(rf"(?P<amount>.+?) ?{CURRENCY_SIGN}")
_AMOUNT_THEN_BASIS = re.compile(rf"(?P<amount>.*?\d.*?) ?(?P<basis>{PER}.+)")
_DASH_FOR_NO_CENTS = re.compile(r"(?<=\d[.,])[-–—]{1,2}$")
_FACTOR_OF_A_PERCENTAGE = {"discount_percent": Fraction(1), "probability": Fraction(1, 100)}
"""The columns that may have a percent sign, and what turns a percentage into their value."""

_HOURS_AND_MINUTES = re.compile(r"(?P<hours>\d+):(?P<minutes>[0-5]\d)(?::00)?", re.ASCII)
_COUNT_AND_WORD = re.compile(r"(\d+) ?([a-z]+)\.?,? ?")
_NUMBER_THEN_WORDS = re.compile(r"(?P<number>[+-]?[\d.,][\d.,'’ ]*?) ?(?P<words>[^\W\d_][^\d,]*3?|\")")
_WORDS_FOR_PIECES = "pc pcs piece pieces unit units ea each st stk stuck pz pza pzas piezas unidades un uds pce pecas"
_WORDS_FOR_PALLETS = "pal plt plts pallet pallets palette paletten palettes palet palets paletes tarima tarimas"


class BareNumber(NamedTuple):
    digits: str
    """The number without any currency sign or unit. It may still have separators."""
    factor: Fraction
    """What the number is multiplied by to come into the column's unit."""


def bare_number(text: str, column: Column, measure: Measure) -> BareNumber:
    """Returns a number without the signs or units that its column allows. Others stay, and fail as not a number."""
    if _DIGITS_AND_MARKS.fullmatch(text):
        return BareNumber(text, measure.factor)

    text = _with_plain_minus(text)
    if text.endswith("%") and column.may_be_percent:
        return BareNumber(text.removesuffix("%").strip(), Fraction(1))
    if text.endswith("%") and column.name in _FACTOR_OF_A_PERCENTAGE:
        return BareNumber(text.removesuffix("%").strip(), _FACTOR_OF_A_PERCENTAGE[column.name])
    if column.kind == "money":
        amount = _without_currency_sign(_without_basis(text, column, measure))
        return BareNumber(_DASH_FOR_NO_CENTS.sub("00", amount), measure.factor)
    if measure.unit is None:
        return BareNumber(_without_counted_thing(text, column), measure.factor)
    return _in_several_units(text, measure, measure.unit) or _in_one_unit(text, column, measure, measure.unit)


def _with_plain_minus(text: str) -> str:
    """Returns the text with single spaces, and '-' in place of a typographic minus or an accountant's brackets."""
    text = " ".join(text.replace("−", "-").split())
    if text.startswith("(") and text.endswith(")"):
        return f"-{text[1:-1].strip()}"
    return text


def _without_basis(text: str, column: Column, measure: Measure) -> str:
    """Drops the '/kg' of a rate, which `row_bases` reads, or the '/km' of a cost that is for a km anyway."""
    parts = _AMOUNT_THEN_BASIS.fullmatch(text)
    if not parts or not is_basis_alone(parts["basis"]):
        return text
    basis = basis_in(parts["basis"])
    is_own_unit = basis and basis.per == 1 and measure.unit and unit_named(basis.name) is measure.unit
    return parts["amount"] if column.may_be_percent or is_own_unit else text


def _without_currency_sign(text: str) -> str:
    """Returns the amount beside any currency sign. Accounting formats show 0 as '$ -'."""
    if _ACCOUNTING_DASH.fullmatch(text):
        return "0"
    sign_first = _SIGN_THEN_AMOUNT.fullmatch(text)
    if sign_first:
        return sign_first["minus"] + sign_first["amount"]
    sign_last = _AMOUNT_THEN_SIGN.fullmatch(text)
    return sign_last["amount"] if sign_last else text


def _without_counted_thing(text: str, column: Column) -> str:
    """Drops the 'pcs' after a count of units, or the 'pallets' after one of pallets. 2 pallets are not 2 units."""
    parts = _NUMBER_THEN_WORDS.fullmatch(text)
    if not parts:
        return text
    word = keyword(parts["words"])
    words = _WORDS_FOR_PALLETS if "pallets" in column.name else _WORDS_FOR_PIECES
    return parts["number"] if word in words.split() else text


def _in_several_units(text: str, measure: Measure, header_unit: Unit) -> BareNumber | None:
    """Returns the sum of a text such as '2:30', '1 hr 30 min' or '7 lb 4 oz', or None if the text is not one.

    2:30 is read only under a header in hours. Under days or minutes it could mean something else.
    """
    clock = _HOURS_AND_MINUTES.fullmatch(text)
    if clock and header_unit is HOURS:
        text = f"{clock['hours']} h {clock['minutes']} min"
    terms = _COUNT_AND_WORD.findall(plain(text))
    if len(terms) < 2 or _COUNT_AND_WORD.sub("", plain(text)):
        return None
    total = Fraction(0)
    for count, word in terms:
        unit = unit_named(word)
        if unit is None or unit not in family_of(header_unit):
            return None
        total += int(count) * unit.size
    return BareNumber("1", total * measure.factor / header_unit.size)


def _in_one_unit(text: str, column: Column, measure: Measure, header_unit: Unit) -> BareNumber:
    """Returns a number with the factor of the unit that follows it, so that '5 lb' is never taken for 5 kg."""
    parts = _NUMBER_THEN_WORDS.fullmatch(plain(text))
    if not parts:
        return BareNumber(text, measure.factor)
    words = "in" if parts["words"] == '"' else parts["words"]
    if keyword(words) in PLAIN_TON and header_unit in WEIGHT_UNITS:
        if header_unit not in (TONNES, SHORT_TONS):
            raise ValueError("may be in tons of 1,000 kg or of 2,000 lb. Write 't' or 'short tons'.")
        return BareNumber(parts["number"], measure.factor)
    unit = unit_named(words)
    for other_measure in measures_of(column.name):
        if other_measure.unit is unit:
            return BareNumber(parts["number"], other_measure.factor)
    return BareNumber(text, measure.factor)
