"""Tells thousands from decimals in the bands across a matrix, such as 500, 1.000 and 2.500.

A person types the headers, and a spreadsheet writes the prices. So the prices' decimal mark says little about them.
"""

import re
from itertools import pairwise

_WHOLE_NUMBER = re.compile(r"(?:(?P<grouped>[1-9]\d{0,2}[.,]\d{3})|(?P<plain>\d{1,12}))(?P<unit> ?[^\d.,]*)", re.ASCII)


def without_thousands_marks(bands: list[str]) -> list[str]:
    """Returns the bands without their marks if they rise only when read as thousands, and else as they are."""
    as_thousands = []
    as_decimals = []
    unmarked_bands = []
    for band in bands:
        parts = _WHOLE_NUMBER.fullmatch(band)
        if not parts:
            return bands
        number = (parts["grouped"] or parts["plain"]).replace(",", ".")
        digits = number.replace(".", "")
        as_thousands.append(float(digits))
        as_decimals.append(float(number))
        unmarked_bands.append(digits + parts["unit"])
    return unmarked_bands if _is_rising(as_thousands) and not _is_rising(as_decimals) else bands


def _is_rising(numbers: list[float]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))
