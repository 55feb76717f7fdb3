"""Finds the prefixes of a zone chart that seem to have lost a leading zero.

A short prefix may be meant as a wide one. So it is in doubt only in a chart that has no leading zero at all, and only
if nearly all the others have one length, or if with zeros it would hold a place whose postcode is in no zone.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from ..rate_sheets.places import Places
from .doubt import MOST_ZEROS_LOST, ZERO_REMEDY

_ENTRIES_OF_A_REGULAR_CHART = 8
_SHARE_OF_ONE_LENGTH = 0.75
_SCHEMA = {"row": pl.UInt32, "file": pl.String, "line": pl.Int64, "remark": pl.String, "place": pl.String}


class Address(NamedTuple):
    postcode: str
    place: str
    country: str | None


def short_prefixes(entries: pl.DataFrame, addresses: list[Address], places: Places) -> pl.DataFrame:
    """The entries in doubt. One that would hold places has a row for each such `place`."""
    unzoned = []
    for address in addresses:
        is_zoned = any(entry.postcode for entry in places.entries_holding(address.place))
        if address.postcode.startswith("0") and not is_zoned:
            unzoned.append(address)
    unzoned.sort(key=lambda address: address.postcode)

    found = []
    numeric_entries = entries.filter(pl.col("postcode").str.contains("^[0-9]+$"))
    for chart in numeric_entries.partition_by("file", "carrier", "country"):
        if not chart["postcode"].str.starts_with("0").any():
            found += _doubts_in_chart(chart, unzoned)
    return pl.DataFrame(found, _SCHEMA, orient="row")


def _doubts_in_chart(chart: pl.DataFrame, unzoned: list[Address]) -> Iterator[tuple[int, str, int, str, str | None]]:
    length_counts = Counter(chart["postcode"].str.len_chars())
    [(usual_length, usual_count)] = length_counts.most_common(1)
    is_regular = len(chart) >= _ENTRIES_OF_A_REGULAR_CHART and usual_count >= _SHARE_OF_ONE_LENGTH * len(chart)
    lengths = sorted({*length_counts, *(len(address.postcode) for address in unzoned)})

    for row, file, line, first, last in chart.select("row", "file", "line", "postcode", "postcode_to").iter_rows():
        for length in lengths:
            if not 0 < length - len(first) <= MOST_ZEROS_LOST:
                continue
            held = _places_between(first.zfill(length), (last or first).zfill(length), unzoned)
            if held or (is_regular and length == usual_length):
                remark = f"the postcode '{first}' has no leading zero. Did you mean '{first.zfill(length)}'?"
                for place in held or [None]:
                    yield row, file, line, f"{remark} {ZERO_REMEDY}", place


def _places_between(first: str, last: str, sorted_addresses: list[Address]) -> list[str]:
    """The places whose postcode starts with one of a range of prefixes."""

    def prefix_of(address: Address) -> str:
        return address.postcode[: len(first)]

    start = bisect_left(sorted_addresses, first, key=prefix_of)
    end = bisect_right(sorted_addresses, last, key=prefix_of)
    return [address.place for address in sorted_addresses[start:end]]
