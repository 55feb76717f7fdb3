"""Finds the postcodes and prefixes that seem to have lost a leading zero, and so fall into the wrong zone or none.

Some countries do have postcodes of four digits. So a short postcode is in doubt only where its country, or else the
rest of the workspace, speaks for five.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import polars as pl

from ....models.rating.zones import Place, Zone, Zones
from ....workspace.names import keyword
from ..rate_sheets.places import Places
from .doubt import Doubt, with_remarks

_DIGITS_BY_COUNTRY = {
    **dict.fromkeys(("us", "usa", "unitedstates", "estadosunidos", "pr", "mx", "mex", "mexico"), 5),
    **dict.fromkeys(("de", "deu", "germany", "deutschland", "fr", "fra", "france", "it", "ita", "italy", "italia"), 5),
    **dict.fromkeys(("es", "esp", "spain", "espana", "fi", "fin", "finland", "pl", "tr", "my", "kr", "ua"), 5),
    **dict.fromkeys(("no", "nor", "norway", "au", "aus", "australia", "nz", "za", "ar", "ph"), 4),
    **dict.fromkeys(("cn", "china", "sg", "singapore", "ro", "co"), 6),
    "jp": 7,
    "br": 8,
}
"""The countries whose postcodes may start with a zero, by code or name."""
_USUAL_DIGITS = 5
_MOST_ZEROS_LOST = 2
_POSTCODES_THAT_SHOW_A_LENGTH = 20
"""With this many short postcodes and no longer one, the country is taken to have short ones."""
_ENTRIES_OF_A_CHART = 8
_SHARE_OF_ONE_LENGTH = 0.75
"""A chart has at least that many prefixes, and this share of them have one length."""
_REMEDY = "A spreadsheet drops leading zeros: format the column as text, and write the zero again."


class _Address(NamedTuple):
    place: str
    country: str | None
    postcode: str


def postcode_doubts(tables: Mapping[str, pl.DataFrame]) -> Iterator[Doubt]:
    places = Places(tables)
    if not places.zone_entries["postcode"].count():
        return
    listed = tables["locations"].drop_nulls("location")
    ends = pl.concat([tables["orders"][end].unique() for end in ("origin", "destination")]).unique().drop_nulls()
    unlisted_ends = sorted(set(ends) - set(listed["location"]))
    addresses = [
        _Address(*row) for row in listed.select("location", "country", "postcode").drop_nulls("postcode").rows()
    ]
    addresses += [_Address(name, None, name) for name in unlisted_ends]
    addresses = [address for address in addresses if address.postcode.isascii() and address.postcode.isdigit()]

    remarks = _short_postcodes(addresses, places)
    expected = "No postcode seems to have lost a leading zero."
    locations = with_remarks(listed, "location", remarks).with_columns(place="location")
    yield Doubt(table_name="locations", column_name="postcode", expected=expected, rows=locations)
    remarks_on_ends = {name: remarks[name] for name in unlisted_ends if name in remarks}
    for end in ("origin", "destination"):
        rows = with_remarks(tables["orders"], end, remarks_on_ends)
        yield Doubt(table_name="orders", column_name=end, expected=expected, rows=rows)
    prefixes = _short_prefixes(places.zone_entries.drop_nulls("postcode"), addresses, places)
    yield Doubt(table_name="zones", column_name="postcode", expected=expected, rows=prefixes)


def _short_postcodes(addresses: list[_Address], places: Places) -> dict[str, str]:
    """A remark for each place whose postcode is too short, and would be in some zone with zeros before it."""
    usual_digits = _usual_digits([address.postcode for address in addresses if not address.country], addresses, places)
    padded = []
    for place, country, postcode in addresses:
        entries = places.entries_holding(place)
        country = country or next((entry.country for entry in entries if entry.country), None)
        digits = _DIGITS_BY_COUNTRY.get(keyword(country), 0) if country else usual_digits
        if 0 < digits - len(postcode) <= _MOST_ZEROS_LOST and not postcode.startswith("0"):
            padded.append((postcode, Place(location=place, country=country, postcode=postcode.zfill(digits))))
    if not padded:
        return {}

    by_postcode = (
        places.zone_entries.drop_nulls("postcode").select("zone", "country", "postcode", "postcode_to").unique()
    )
    zones = Zones((Zone(**entry) for entry in by_postcode.iter_rows(named=True)), (place for _, place in padded))
    remarks = {}
    for postcode, place in padded:
        zones_if_padded = {entry.zone for entry, _ in zones.holding(place.location)}
        zones_now = {entry.zone for entry in places.entries_holding(place.location) if entry.postcode}
        if zones_if_padded or zones_now:
            remarks[place.location] = (
                f"the postcode '{postcode}' is in {_zone_names(zones_now)}. "
                f"Did you mean '{place.postcode}', which is in {_zone_names(zones_if_padded)}? {_REMEDY}"
            )
    return remarks


def _usual_digits(postcodes: list[str], addresses: list[_Address], places: Places) -> int:
    """How many digits a postcode of no known country should have, or 0 if nothing tells."""
    if any(len(postcode) < _USUAL_DIGITS and postcode.startswith("0") for postcode in postcodes):
        return 0  # Their zeros were kept, so they are short by nature.
    prefixes = places.zone_entries["postcode"].drop_nulls().unique()
    if any(len(address.postcode) == _USUAL_DIGITS for address in addresses):
        return _USUAL_DIGITS
    if prefixes.str.contains(r"^\d{5}$").any():
        return _USUAL_DIGITS
    has_prefixes_with_zeros = prefixes.str.contains(r"^0\d{0,2}$").any()
    is_one_digit_short = any(len(postcode) == _USUAL_DIGITS - 1 for postcode in postcodes)
    if has_prefixes_with_zeros and is_one_digit_short and len(set(postcodes)) < _POSTCODES_THAT_SHOW_A_LENGTH:
        return _USUAL_DIGITS
    return 0


def _zone_names(zones: set[str]) -> str:
    if not zones:
        return "no zone"
    first, *others = sorted(zones)
    return f"the zone {first}" + (f" and {len(others):,} more" if others else "")


def _short_prefixes(entries: pl.DataFrame, addresses: list[_Address], places: Places) -> pl.DataFrame:
    """The entries that are shorter than others of a chart in which no prefix has kept a leading zero.

    A short prefix may be meant as a wide one. So it is in doubt only if nearly all others have one length, or if with
    zeros it would hold a `place` that is in no zone by its postcode. Such an entry has a row for each of those places.
    """
    unzoned = [
        address
        for address in addresses
        if address.postcode.startswith("0")
        and not any(entry.postcode for entry in places.entries_holding(address.place))
    ]
    found = []
    numeric_entries = entries.filter(pl.col("postcode").str.contains("^[0-9]+$"))
    for chart in numeric_entries.partition_by("file", "carrier", "country"):
        if chart["postcode"].str.starts_with("0").any():
            continue
        length_counts = Counter(chart["postcode"].str.len_chars())
        [(usual_length, usual_count)] = length_counts.most_common(1)
        is_regular = len(chart) >= _ENTRIES_OF_A_CHART and usual_count >= _SHARE_OF_ONE_LENGTH * len(chart)
        lengths = {*length_counts, *(len(address.postcode) for address in unzoned)}
        for row, file, line, first, last in chart.select("row", "file", "line", "postcode", "postcode_to").iter_rows():
            longer = [length for length in sorted(lengths) if 0 < length - len(first) <= _MOST_ZEROS_LOST]
            held = [
                (length, address.place)
                for length in longer
                for address in unzoned
                if first.zfill(length) <= address.postcode[:length] <= (last or first).zfill(length)
            ]
            if not held and is_regular and usual_length in longer:
                held = [(usual_length, None)]
            for length, place in held:
                remark = f"the postcode '{first}' has no leading zero. Did you mean '{first.zfill(length)}'? {_REMEDY}"
                found.append((row, file, line, remark, place))
    schema = {"row": pl.UInt32, "file": pl.String, "line": pl.Int64, "remark": pl.String, "place": pl.String}
    return pl.DataFrame(found, schema, orient="row")
