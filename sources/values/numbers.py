"""Parses numbers, with their separators, currency signs and units. All arithmetic is decimal, so none is inexact."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from ..formats.sheet import NATIVE, as_text
from ..tables.declaration import USUAL_PLACES, WHOLE_DIGITS, Column
from .conventions import Ambiguity, Readings
from .number_signs import bare_number
from .units import Measure


def _number_pattern(decimal_mark: str, group_mark: str) -> re.Pattern[str]:
    """Returns the pattern of a number in one convention. Groups must be regular, so that 12,34.5 is not a number."""
    in_thousands = rf"(?:[{group_mark}]\d{{3}})+"
    in_spaced_thousands = r"(?:[ '’]\d{3})+"
    in_lakhs = rf"(?:[{group_mark}]\d\d)+[{group_mark}]\d{{3}}"  # India writes 12,34,567.
    whole_part = rf"(?:\d*|[1-9]\d{{0,2}}(?:{in_thousands}|{in_spaced_thousands}|{in_lakhs}))"
    has_a_digit = rf"(?=[{decimal_mark}]?\d)"
    decimals = rf"(?:[{decimal_mark}]\d*)?"
    exponent = r"(?:[eE][+-]?\d{1,3})?"
    return re.compile(f"[+-]?{has_a_digit}{whole_part}{decimals}{exponent}", re.ASCII)


_PATTERN_BY_DECIMAL_MARK = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_STANDARD_BY_DECIMAL_MARK = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_INTEGER = re.compile(r"-?\d+", re.ASCII)

_EXACT = Context(prec=60, rounding=ROUND_HALF_UP)
_TOO_LARGE = 10**WHOLE_DIGITS - Decimal("0.5").scaleb(-USUAL_PLACES)
"""From here on a number has thirteen digits once it is rounded."""
_SPREADSHEET_DIGITS = Context(prec=15, rounding=ROUND_HALF_UP)
"""A spreadsheet's further digits are noise: it may write 1234.1 as 1234.0999999999999."""

_NOT_A_NUMBER = "is not a number. Write it like 1234.5."
_DATE_MADE_OF_A_FRACTION = re.compile(r"\d{4}-\d\d-|\d+[- ][^\W\d]|[^\W\d]+[- ]\d|\d{5}(\.0*)?$")
"""What a spreadsheet makes of 1/3: 2026-01-03, 03-Jan, Jan-03, or a date's serial number."""
_TERM_OF_A_RATIO = re.compile(r"\s*(\d{1,9}(\.\d*)?|\.\d+)\s*")


class RemarkError(ValueError):
    """A cell that should hold a number has words."""


def parse_number(text: str, column: Column, measure: Measure, decimal_mark: str | None) -> Readings:
    """Returns a number in the column's unit, or its reading under each decimal mark with which it is well formed."""
    if text.startswith(NATIVE):
        bare = bare_number(as_text(text), column, measure)
        return _in_column_unit(bare.digits, bare.factor, column)
    if _INTEGER.fullmatch(text):
        return _in_column_unit(text, measure.factor, column)

    bare = bare_number(text, column, measure)
    readings = _readings_by_decimal_mark(bare.digits, decimal_mark)
    if column.kind == "whole" and len(readings) > 1:
        readings = _without_fractional_readings(bare.digits, readings)
    return {mark: _in_column_unit(reading, bare.factor, column) for mark, reading in readings.items()}


def parse_ratio(text: str) -> str:
    """Returns the value of a positive number or a fraction, such as 3 or 1/7. A comma is always a decimal mark."""
    terms = as_text(text).replace(",", ".").split("/")
    if len(terms) > 2 or _DATE_MADE_OF_A_FRACTION.match(terms[0]):
        raise ValueError("looks like a fraction that a spreadsheet turned into a date. Format the cell as text.")
    if not all(_TERM_OF_A_RATIO.fullmatch(term) and float(term) > 0 for term in terms):
        raise ValueError("is not a positive number or a fraction. Write it like 3 or 1/7.")
    numerator = float(terms[0])
    denominator = float(terms[1]) if len(terms) == 2 else 1.0
    return repr(numerator / denominator)


def _readings_by_decimal_mark(digits: str, decimal_mark: str | None) -> dict[str, str]:
    """Returns the number, written like 1234.5, under the mark that is set, or else under each mark that fits it."""
    marks = (decimal_mark,) if decimal_mark else Ambiguity.DECIMAL_MARK.conventions
    readings = {}
    for mark in marks:
        if _PATTERN_BY_DECIMAL_MARK[mark].fullmatch(digits):
            readings[mark] = digits.translate(_TO_STANDARD_BY_DECIMAL_MARK[mark])
    if not readings and any(map(str.isalpha, digits)):
        raise RemarkError(_NOT_A_NUMBER)
    if not readings:
        raise ValueError(f'is not a number with decimal_mark = "{decimal_mark}".' if decimal_mark else _NOT_A_NUMBER)
    return readings


def _without_fractional_readings(digits: str, readings: dict[str, str]) -> dict[str, str]:
    """Drops a reading in which the decimal mark makes a count fractional: 1,250 boxes are not a box and a quarter."""
    return {mark: reading for mark, reading in readings.items() if mark not in digits or Decimal(reading) % 1 == 0}


def _in_column_unit(number: str, factor: Fraction, column: Column) -> str:
    """Returns a number such as 1234.5, converted by the factor, and rounded to the places that its column stores."""
    try:
        value = Decimal(number)
    except ArithmeticError:
        raise ValueError(_NOT_A_NUMBER) from None
    _refuse_too_large(value)
    value = _without_noise(value)
    if factor != 1:
        value = _EXACT.divide(_EXACT.multiply(value, factor.numerator), factor.denominator)
        _refuse_too_large(value)
    value = _rounded(value, column.places)
    _refuse_too_large(value)

    if column.kind != "whole":
        return format(value, "f")
    if value % 1:
        raise ValueError("is not a whole number. Round it.")
    return str(int(value))


def _without_noise(value: Decimal) -> Decimal:
    """Returns the number to the digits that a spreadsheet holds, or to the usual places if those are more."""
    trusted_places = _SPREADSHEET_DIGITS.prec - value.adjusted() - 1
    return _SPREADSHEET_DIGITS.plus(value) if trusted_places > USUAL_PLACES else _rounded(value, USUAL_PLACES)


def _rounded(value: Decimal, places: int) -> Decimal:
    return _EXACT.quantize(value, Decimal(1).scaleb(-places))


def _refuse_too_large(value: Decimal) -> None:
    if not (value.is_finite() and -_TOO_LARGE < value < _TOO_LARGE):
        raise ValueError("is over the limit of twelve digits before the point. For no limit, leave it blank.")
