"""Which zones hold a place, and how narrowly."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .tariffs import OWN_NAME

_BY_LOCATION = OWN_NAME + 1
_BY_COUNTRY = 50
"""The widths of a zone's entries. That of a postcode lies between these two, and is less for a longer prefix."""

_SPACES_AND_HYPHENS = re.compile(r"[\s\-]+")


@dataclass(frozen=True, kw_only=True, slots=True)
class Zone:
    """An entry that puts places in a zone: one location, a country, or a postcode alone or with its country."""

    zone: str
    location: str | None = None
    country: str | None = None
    postcode: str | None = None
    """A prefix. Case, spaces and hyphens do not matter."""
    postcode_to: str | None = None
    """The last of a range of prefixes, which has the length of the first."""
    carrier: str | None = None
    """The entry holds for this carrier's tariffs only."""
    origin: str | None = None
    """The entry holds only for legs that start at this location."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Place:
    """A listed location. A name that is not listed, and has a digit in it, is taken for a postcode."""

    location: str
    country: str | None = None
    postcode: str | None = None


class Membership(NamedTuple):
    """An entry that holds some place, and how widely."""

    entry: Zone
    width: int


class _PostcodeRange(NamedTuple):
    first: str
    last: str
    membership: Membership


def postcode_key(postcode: str) -> str:
    return _SPACES_AND_HYPHENS.sub("", postcode).upper()


class Zones:
    """An index of the zones' entries."""

    def __init__(self, entries: Iterable[Zone], places: Iterable[Place] = ()) -> None:
        self._places = {place.location: place for place in places}
        self._by_location: dict[str, list[Membership]] = defaultdict(list)
        self._by_country: dict[str, list[Membership]] = defaultdict(list)
        self._ranges_by_stem: dict[str, list[_PostcodeRange]] = defaultdict(list)
        """A range's stem is what its two ends start with, and so what all its postcodes start with."""
        self._carriers_and_zones: set[tuple[str | None, str]] = set()
        for entry in entries:
            self._add(entry)

    def _add(self, entry: Zone) -> None:
        self._carriers_and_zones.add((entry.carrier, entry.zone))
        if entry.location:
            self._by_location[entry.location].append(Membership(entry, _BY_LOCATION))
        elif entry.postcode:
            first = postcode_key(entry.postcode)
            last = postcode_key(entry.postcode_to or entry.postcode)
            width = max(_BY_COUNTRY - len(first), _BY_LOCATION + 1)
            stem = _common_start(first, last)
            self._ranges_by_stem[stem].append(_PostcodeRange(first, last, Membership(entry, width)))
        elif entry.country:
            self._by_country[entry.country.casefold()].append(Membership(entry, _BY_COUNTRY))

    def is_zone(self, carrier: str | None, name: str | None) -> bool:
        """Whether the name is that of a zone in this carrier's tariffs."""
        return (carrier, name) in self._carriers_and_zones or (None, name) in self._carriers_and_zones

    def holding(self, location: str) -> list[Membership]:
        """The entries that hold the location, whichever carrier and origin they are for.

        A place with a postcode and no country is in the country of the entries that its postcode fits, if they name
        only one. Otherwise it is in no entry that names a country.
        """
        place = self._places.get(location) or _as_postcode(location)
        by_postcode = list(self._fitting(postcode_key(place.postcode or "")))
        country = place.country.casefold() if place.country else _only_country(by_postcode)
        return [
            *self._by_location.get(location, ()),
            *(fit for fit in by_postcode if not fit.entry.country or fit.entry.country.casefold() == country),
            *self._by_country.get(country, ()),
        ]

    def _fitting(self, postcode: str) -> Iterator[Membership]:
        """The entries whose prefix, or one of whose range of prefixes, the postcode starts with."""
        for stem_length in range(len(postcode) + 1):
            for first, last, membership in self._ranges_by_stem.get(postcode[:stem_length], ()):
                if len(postcode) >= len(first) and first <= postcode[: len(first)] <= last:
                    yield membership


def _common_start(first: str, last: str) -> str:
    stem = first
    while not last.startswith(stem):
        stem = stem[:-1]
    return stem


def _as_postcode(name: str) -> Place:
    has_a_digit = any(character.isdigit() for character in name)
    return Place(location=name, postcode=name if has_a_digit else None)


def _only_country(memberships: Iterable[Membership]) -> str:
    """The one country that these entries name, or "" if they name none or several."""
    countries = {fit.entry.country.casefold() for fit in memberships if fit.entry.country}
    return countries.pop() if len(countries) == 1 else ""
