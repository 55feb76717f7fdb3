"""Decides whether the currency or unit that a workbook's format shows beside a number says anything in its column."""

import re

from ..formats.number_formats import is_a_currency
from ..formats.sheet import NATIVE
from ..tables.declaration import Column
from .units import Measure

_NUMBER_AND_SIGN = re.compile(rf"(?P<number>{NATIVE}[+-]?[\d.]+) (?P<sign>.+)")
_UNITS_LIKE_CURRENCY_CODES = frozenset(
    ["KGS", "KGM", "LBS", "TNE", "TON", "CWT", "HRS", "MIN", "DAY", "KMS", "CMS", "CBM", "CFT", "MTQ", "LTR", "STD"]
)


def without_idle_sign(cell: str, column: Column, measure: Measure) -> str:
    """Returns a typed number without a sign that its column has no use for.

    A format is often spread over a whole sheet, so an id or a weight shows a euro sign, and a count may show 'pcs'.
    """
    parts = _NUMBER_AND_SIGN.fullmatch(cell)
    if not parts or column.kind == "money":
        return cell
    sign = parts["sign"]
    names_a_unit = sign in _UNITS_LIKE_CURRENCY_CODES or not is_a_currency(sign)
    return cell if names_a_unit and measure.unit else parts["number"]
