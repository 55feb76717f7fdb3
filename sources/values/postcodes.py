"""Reads the postcodes of zones, each of which is a prefix or a range of prefixes."""

import re
from typing import NamedTuple

import polars as pl

from ...models.rating.zones import postcode_key
from .faults import with_fault

_DASHES = re.compile(r"\s*(?:[-\u2010-\u2015\u2212]|\.\.+|\sto\s)\s*", re.IGNORECASE)
_PREFIX = re.compile(r"[A-Za-z0-9]+(?:[ -]+[A-Za-z0-9]+)*")
_POSTCODE_WITH_A_HYPHEN = re.compile(r"\d{2}-\d{3}|\d{3}-\d{4}|\d{4}-\d{3}|\d{5}-\d{3,4}")
"""Those of Poland, Japan, Portugal, Brazil and the United States."""

_NOT_A_PREFIX = "is not a postcode. Give one prefix, such as 780, or one range, such as 770-789, in each row."
_UNLIKE_LENGTHS = "gives a range whose ends differ in length. Write both alike, with any leading zeros: 004-012."
_UPSIDE_DOWN = "gives a range that ends before it starts. Put the lower postcode first."


class _Range(NamedTuple):
    first: str
    last: str | None
    fault: str | None = None


def with_postcode_ranges(zones: pl.DataFrame) -> pl.DataFrame:
    """Moves the end of a range such as 004-005 to postcode_to, and records a fault where a range makes no sense."""
    cells = zones.select("postcode", "postcode_to").iter_rows()
    ranges = [_range_of(first, last) if first else (None, last, None) for first, last in cells]
    read = pl.DataFrame(ranges, dict.fromkeys(_Range._fields, pl.String), orient="row")

    has_two_cells = pl.lit(zones["postcode_to"].is_not_null())
    zones = with_fault(zones, "postcode", pl.when(~has_two_cells).then(read["fault"]))
    zones = with_fault(zones, "postcode_to", pl.when(has_two_cells).then(read["fault"]))
    return zones.with_columns(postcode=read["first"], postcode_to=read["last"])


def _range_of(first_cell: str, last_cell: str | None) -> _Range:
    first = _tidied(first_cell)
    if last_cell is None:
        first, last = _split(first)
    else:
        last = _tidied(last_cell)

    if not _PREFIX.fullmatch(first) or not (last is None or _PREFIX.fullmatch(last)):
        return _Range(first, last, _NOT_A_PREFIX)
    if last is None:
        return _Range(first, None)
    if len(postcode_key(first)) != len(postcode_key(last)):
        return _Range(first, last, _UNLIKE_LENGTHS)
    if postcode_key(first) > postcode_key(last):
        return _Range(first, last, _UPSIDE_DOWN)
    return _Range(first, last)


def _tidied(cell: str) -> str:
    """Returns the cell with single spaces, a plain hyphen for each kind of dash, and no star: a prefix needs none."""
    return _DASHES.sub("-", " ".join(cell.split())).removesuffix("*")


def _split(cell: str) -> tuple[str, str | None]:
    """Returns the two ends of a range, or the cell and None if it is one postcode.

    Both ends of a range start with a digit, or both with a letter, so M5V-2T6 and LV-1050 are postcodes. The ends may
    have hyphens of their own, as in 00-001 - 00-999.
    """
    parts = cell.split("-")
    if len(parts) == 1 or not all(parts) or _POSTCODE_WITH_A_HYPHEN.fullmatch(cell):
        return cell, None
    middle = len(parts) // 2
    first = "-".join(parts[:middle])
    last = "-".join(parts[middle:])
    if first[0].isdigit() != last[0].isdigit():
        return cell, None
    return first, last
