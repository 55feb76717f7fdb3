"""Finds the places, zones and commodities in tariffs that match nothing, and cells that hold several places."""

import re
from collections.abc import Iterator, Mapping, Set
from functools import partial

import polars as pl

from ....models.rating.tariffs import FREIGHT
from ....workspace.names import fold, hint
from .places import Places
from .suspicions import Suspicion, TariffRow
from .terms import ENDS

_SURE_SEPARATOR = re.compile(r"[/;|\n]|,.*,")
"""One comma is not among these, as it is also in Laredo, TX."""
_ANY_SEPARATOR = re.compile(r"[/;|\n,&+]|\s(?:and|or|y|o)\s", re.IGNORECASE)
_NOT_A_DIGIT = re.compile(r"\D")
_LIKENESS_OF_A_MISSPELLING = 0.75
_MOST_NAMES_COMPARED = 50
"""Looking for a likeness is slow, so it is done for only so many names."""


def name_suspicions(
    all_tariffs: pl.DataFrame, tables: Mapping[str, pl.DataFrame], places: Places
) -> Iterator[Suspicion]:
    """`all_tariffs` has the rejected rows too, as a list of places is rejected where the locations are listed."""
    ends = all_tariffs.unpivot(ENDS, index=["row", "file", "line", "carrier", "charge", "rejection"])
    ends = ends.rename({"variable": "end", "value": "name"}).drop_nulls("name")
    lists = _lists_of_places(set(ends["name"].unique()), set(tables["locations"]["location"]), places)
    is_a_list = pl.col("name").is_in(list(lists))
    sound_ends = ends.filter(pl.col("rejection").is_null(), ~is_a_list)
    unmatched = _unmatched_ends(sound_ends, places)
    if tables["orders"].is_empty():
        unmatched = _zones_and_misspellings(unmatched, places)

    yield Suspicion(
        expected="Each origin and destination is one place or zone, and not a list.",
        column_name="destination",
        rows=ends.filter(is_a_list),
        cause=("name",),
        describe=_list_of_places,
    )
    yield Suspicion(
        expected="Each origin and destination matches a place in another table, or a zone that holds one.",
        column_name="destination",
        rows=unmatched,
        cause=("name",),
        describe=partial(_unmatched_end, places),
    )

    with_commodity = all_tariffs.filter(pl.col("rejection").is_null(), pl.col("commodity").is_not_null())
    if len(with_commodity):
        commodities = set(tables["products"].filter(pl.col("rejection").is_null())["commodity"].drop_nulls())
        yield Suspicion(
            expected="Each commodity is that of some product.",
            column_name="commodity",
            rows=with_commodity.filter(~pl.col("commodity").is_in(list(commodities))),
            cause=("commodity",),
            describe=partial(_unmatched_commodity, commodities),
        )


def _lists_of_places(names: Set[str], listed: Set[str], places: Places) -> set[str]:
    """The names that look like several places.

    A name that another table uses too, such as Dallas/Fort Worth, is a list only if all its parts are places as well.
    """
    candidates = [name for name in names - listed - set(places.carriers_by_zone) if _ANY_SEPARATOR.search(name)]
    if not candidates:
        return set()
    known = {fold(name) for name in (*places.named, *places.carriers_by_zone, *names)}
    lists = set()
    for name in candidates:
        parts_are_known = [fold(part) in known for part in _ANY_SEPARATOR.split(name)]
        if name in places.named:
            is_a_list = all(parts_are_known)
        else:
            is_a_list = any(parts_are_known) or bool(_SURE_SEPARATOR.search(name))
        if is_a_list:
            lists.add(name)
    return lists


def _list_of_places(end: TariffRow) -> str:
    return (
        f"the {end['end']} '{end['name']}' looks like a list of places, but is read as one name. "
        "Give each place a row of its own, or put them in a zone."
    )


def _unmatched_ends(ends: pl.DataFrame, places: Places) -> pl.DataFrame:
    """The ends that no leg can have. While no other table names a place, there is nothing to match them with."""
    if not places.named:
        return ends.clear()
    freight_ends = ends.filter(charge=FREIGHT)
    origins = set(freight_ends.filter(end="origin")["name"].unique())
    destinations = set(freight_ends.filter(end="destination")["name"].unique())
    # Freight may change carriers at a place that only the tariffs name.
    locations = places.named | ((origins & destinations) - set(places.carriers_by_zone))

    in_zones = {*places.zone_entries["location"].drop_nulls(), *places.zone_entries["origin"].drop_nulls()}
    names = ends.filter(~pl.col("name").is_in([*locations, *in_zones])).select("carrier", "name").unique()
    zones_with_places = _zones_with_places(set(names["name"]), locations, places)
    is_matched = [
        (carrier, name) in zones_with_places or (None, name) in zones_with_places for carrier, name in names.iter_rows()
    ]
    return ends.join(names.filter(~pl.Series(is_matched, dtype=pl.Boolean)), on=["carrier", "name"], how="semi")


def _zones_and_misspellings(unmatched: pl.DataFrame, places: Places) -> pl.DataFrame:
    """The unmatched ends that are suspect even before there are orders, which may yet name any other place."""
    names = unmatched["name"].unique(maintain_order=True).head(_MOST_NAMES_COMPARED)
    misspellings = [name for name in names if _suggestion(name, places)]
    return unmatched.filter(pl.col("name").is_in([*misspellings, *places.carriers_by_zone]))


def _suggestion(name: str, places: Places) -> str:
    """A hint at the name that may be meant. One with other digits is another place, as Plant 2 is to Plant 1."""
    digits = _NOT_A_DIGIT.sub("", name)
    known = [other for other in (*places.named, *places.carriers_by_zone) if _may_have_had(digits, other)]
    return hint(name, known, _LIKENESS_OF_A_MISSPELLING)


def _may_have_had(digits: str, other_name: str) -> bool:
    """Whether these are the other name's digits, or what is left of them once leading zeros are lost."""
    other_digits = _NOT_A_DIGIT.sub("", other_name)
    return digits.zfill(len(other_digits)) == other_digits


def _zones_with_places(names: Set[str], locations: Set[str], places: Places) -> set[tuple[str | None, str]]:
    """The carrier and name of each of these zones that holds a place. One with postcodes holds any order to them."""
    entries = places.zone_entries.filter(pl.col("zone").is_in(list(names)))
    holds_a_place = pl.col("postcode").is_not_null() | pl.col("location").is_in(list(locations))
    found = set(entries.filter(holds_a_place).select("carrier", "zone").unique().iter_rows())
    in_doubt = set(entries.select("carrier", "zone").unique().iter_rows()) - found
    for location in locations:
        if in_doubt <= found:
            break
        found.update((entry.carrier, entry.zone) for entry in places.entries_holding(location))
    return found


def _unmatched_end(places: Places, end: TariffRow) -> str:
    name = end["name"]
    if places.is_zone(end["carrier"], name):
        return (
            f"the zone '{name}' holds none of the workspace's places, so its tariffs price nothing. "
            "Check its locations and countries in zones against those in locations."
        )
    if name in places.carriers_by_zone:
        return (
            f"the zone '{name}' is only for other carriers than {end['carrier']}, so it matches nothing here. "
            "Give it rows for this carrier in zones, or blank their carrier."
        )
    return (
        f"the {end['end']} '{name}' matches no zone, and no place in another table, so its tariffs price nothing."
        f"{_suggestion(name, places)} Mend its spelling or add it to zones, unless it only has no orders yet."
    )


def _unmatched_commodity(commodities: Set[str], tariff: TariffRow) -> str:
    commodity = tariff["commodity"]
    if not commodities:
        return (
            f"no product names a commodity, so the tariffs for '{commodity}' apply to all goods. "
            "Fill in the column commodity of products."
        )
    return (
        f"no product has the commodity '{commodity}', so its tariffs price nothing."
        f"{hint(commodity, commodities)} Mend its spelling, or give it to its products."
    )
