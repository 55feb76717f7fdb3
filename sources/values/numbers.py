"""Numbers, with separators, currency signs and units."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from ...workspace.names import plain
from ..formats.sheet import NATIVE
from ..tables.declaration import Column
from .units import TIMES, Measure

Readings = str | dict[str, str]
"""One value, or a value for each convention under which the text makes sense."""

CURRENCY = r"(?:[A-Z]{3} ?\$?|(?:US|MX|Mex|CA|C|AU|A|R)?\$(?: ?[A-Z]{3}| ?M\.?N\.?)?|[€£¥₹])"
_WITH_CURRENCY = re.compile(rf"([+-]?) ?{CURRENCY} ?([^A-Z]+?)(?: ?[A-Z]{{3}}| ?M\.?N\.?)?|(.+?) ?{CURRENCY}")
_PLAIN = re.compile(r"-?\d+", re.ASCII)
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)"
        rf"(?:\d*|[1-9]\d{{0,2}}(?:(?:[{group}]\d{{3}})+|(?:[ '’]\d{{3}})+|(?:[{group}]\d\d)+[{group}]\d{{3}}))"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}
_TO_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::00)?", re.ASCII)
_SPAN = re.compile(r"(\d+) ?([a-z]+)\.? ?")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)\.?")
_MINUTES = {word: unit.size for unit in TIMES for word in unit.words}
_EXACT = Context(prec=60, rounding=ROUND_HALF_UP)
_MICRO, _FINER, _LIMIT = Decimal("1e-6"), Decimal("1e-10"), 10**12


def parse_number(text: str, column: Column, measure: Measure, mark: str | None) -> Readings:
    if text.startswith(NATIVE):
        text, factor = _bare(text[1:], column, measure)
        return _finished(text, column, factor)
    if _PLAIN.fullmatch(text):
        return _finished(text, column, measure.factor)
    bare, factor = _bare(text, column, measure)
    readings = {m: bare.translate(_TO_PLAIN[m]) for m in mark or ".," if _FORMS[m].fullmatch(bare)}
    if not readings:
        raise ValueError(
            f'is not a number with decimal_mark = "{mark}".' if mark else "is not a number. Write it like 1234.5."
        )
    if len(readings) == 2 and column.kind == "whole":  # 1,250 boxes cannot be a box and a quarter.
        readings = {m: r for m, r in readings.items() if (m in bare and Decimal(r) % 1 == 0) or m not in bare}
    return {m: _finished(reading, column, factor) for m, reading in readings.items()}


def _bare(text: str, column: Column, measure: Measure) -> tuple[str, Fraction]:
    """The digits without what surrounds them, and the factor to the column's unit."""
    if text[:1].isdigit() and text[-1].isdigit() and text.isascii() and ":" not in text:
        return text, measure.factor
    text = " ".join(text.replace("−", "-").split())
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1].strip()}"
    if column.kind == "money" and (money := _WITH_CURRENCY.fullmatch(text)):
        return ("0" if money[2] == "-" else money[3] or money[1] + money[2]), measure.factor
    if text.endswith("%") and column.name in ("discount_percent", "probability"):
        return text[:-1].strip(), Fraction(1, 100 if column.name == "probability" else 1)
    if measure.unit in TIMES and measure.unit:
        per_minute = measure.factor / measure.unit.size
        if (clock := _CLOCK.fullmatch(text)) and measure.unit is TIMES[0]:
            return str(int(clock[1]) * 60 + int(clock[2])), per_minute
        spans = _SPAN.findall(plain(text))
        if spans and not _SPAN.sub("", plain(text)) and all(word in _MINUTES for _, word in spans):
            return str(sum(int(count) * _MINUTES[word] for count, word in spans)), per_minute
    if measure.unit and (given := _WITH_UNIT.fullmatch(text)) and plain(given[2]) in measure.unit.words:
        return given[1], measure.factor
    return text, measure.factor


def _finished(text: str, column: Column, factor: Fraction) -> str:
    try:
        value = Decimal(text)
    except ArithmeticError:
        raise ValueError("is not a number. Write it like 1234.5.") from None
    if value.is_finite() and -_LIMIT < value < _LIMIT:
        value = _EXACT.quantize(value, _MICRO)
        if factor != 1:
            converted = _EXACT.divide(_EXACT.multiply(value, factor.numerator), factor.denominator)
            value = _EXACT.quantize(converted, _FINER if column.name.endswith("_kg") else _MICRO)
        if -_LIMIT < value < _LIMIT:
            if column.kind == "whole" and value % 1:
                raise ValueError("is not a whole number. Round it.")
            return str(int(value)) if column.kind == "whole" else format(value, "f")
    raise ValueError("is over the limit of twelve digits before the point. For no limit, leave it blank.")


def parse_ratio(text: str) -> str:
    parts = text.removeprefix(NATIVE).replace(",", ".").split("/")
    if len(parts) > 2 or re.match(r"\d{4}-\d\d-|\d+[- ][^\W\d]|[^\W\d]+[- ]\d|\d{5}(\.0*)?$", parts[0]):
        raise ValueError("looks like a fraction that a spreadsheet turned into a date. Format the cell as text.")
    if not all(re.fullmatch(r"\s*(\d{1,9}(\.\d*)?|\.\d+)\s*", part) and float(part) for part in parts):
        raise ValueError("is not a positive number or a fraction. Write it like 3 or 1/7.")
    return repr(float(parts[0]) / float(parts[1]) if parts[1:] else float(parts[0]))
