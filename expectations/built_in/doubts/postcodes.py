"""Finds the postcodes and prefixes that seem to have lost a leading zero, and so fall into the wrong zone or none.

Some countries do have postcodes of four digits. So a short postcode is in doubt only where its country, or else the
rest of the workspace, speaks for five.
"""

from collections.abc import Iterator, Mapping

import polars as pl

from ....models.rating.zones import Place, Zone, Zones
from ....workspace.names import keyword
from ..rate_sheets.places import Places
from .doubt import MOST_ZEROS_LOST, ZERO_REMEDY, Doubt, with_remarks
from .prefixes import Address, short_prefixes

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
_POSTCODES_THAT_SHOW_A_LENGTH = 20
"""With this many short postcodes and no longer one, the country is taken to have short ones."""


def postcode_doubts(tables: Mapping[str, pl.DataFrame]) -> Iterator[Doubt]:
    places = Places(tables)
    if not places.zone_entries["postcode"].count():
        return
    listed = tables["locations"].drop_nulls("location")
    ends = pl.concat([tables["orders"][end].unique() for end in ("origin", "destination")]).unique().drop_nulls()
    unlisted_ends = sorted(set(ends) - set(listed["location"]))
    addresses = [
        Address(*row) for row in listed.select("postcode", "location", "country").drop_nulls("postcode").rows()
    ]
    addresses += [Address(postcode=name, place=name, country=None) for name in unlisted_ends]
    addresses = [address for address in addresses if address.postcode.isascii() and address.postcode.isdigit()]

    remarks = _short_postcodes(addresses, places)
    expected = "No postcode seems to have lost a leading zero."
    locations = with_remarks(listed, "location", remarks).with_columns(place="location")
    yield Doubt(table_name="locations", column_name="postcode", expected=expected, rows=locations)
    remarks_on_ends = {name: remarks[name] for name in unlisted_ends if name in remarks}
    for end in ("origin", "destination"):
        rows = with_remarks(tables["orders"], end, remarks_on_ends)
        yield Doubt(table_name="orders", column_name=end, expected=expected, rows=rows)
    prefixes = short_prefixes(places.zone_entries.drop_nulls("postcode"), addresses, places)
    yield Doubt(table_name="zones", column_name="postcode", expected=expected, rows=prefixes)


def _short_postcodes(addresses: list[Address], places: Places) -> dict[str, str]:
    """A remark for each place whose postcode is too short, and would be in some zone with zeros before it."""
    usual_digits = _usual_digits([address.postcode for address in addresses if not address.country], addresses, places)
    padded = []
    for postcode, place, country in addresses:
        entries = places.entries_holding(place)
        country = country or next((entry.country for entry in entries if entry.country), None)
        digits = _DIGITS_BY_COUNTRY.get(keyword(country), 0) if country else usual_digits
        if 0 < digits - len(postcode) <= MOST_ZEROS_LOST and not postcode.startswith("0"):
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
                f"Did you mean '{place.postcode}', which is in {_zone_names(zones_if_padded)}? {ZERO_REMEDY}"
            )
    return remarks


def _usual_digits(postcodes: list[str], addresses: list[Address], places: Places) -> int:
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
