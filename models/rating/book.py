"""Finds the tariffs that price a leg, among all those in force.

A zone is never expanded to its places. Each end of a leg is turned into the few names that hold it, and the rows are
looked up by those. Legs whose ends have the same names get the very same tuple of tariffs.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from .tariffs import ANY_PLACE, OWN_NAME, Match, Tariff
from .zones import Membership, Place, Zone, Zones

UNSPECIFIED_MODE = "unspecified"
"""The mode of an on-demand service whose tariff names none."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Listing:
    """A tariff, and the legs that it is for. None stands for any, and freight must name its carrier and both ends."""

    tariff: Tariff
    carrier: str | None
    origin: str | None = None
    """A location or a zone, as is the destination."""
    destination: str | None = None
    mode: str | None = None
    service: str | None = None
    transit_minutes: int | None = None

    def __post_init__(self) -> None:
        if self.tariff.is_freight and None in (self.carrier, self.origin, self.destination):
            raise ValueError(f"freight needs a carrier, an origin and a destination: {self}")


class Leg(NamedTuple):
    """A carrier's service between two locations."""

    carrier: str
    origin: str
    destination: str
    mode: str = UNSPECIFIED_MODE
    service: str | None = None
    transit_minutes: int | None = None
    on_demand: bool = False
    """True if it has no timetable. Then a narrower tariff shuts out a wider one even at another transit time."""


class Offer(NamedTuple):
    """A service that a carrier's freight tariffs describe between two locations, taken as one on demand."""

    mode: str
    service: str | None
    transit_minutes: int | None
    tariffs: tuple[Tariff, ...]
    is_by_zone: bool
    """Whether only tariffs with a zone describe it."""
    is_shut_out: bool
    """Whether a narrower tariff with another transit time leaves it no price for any goods."""


_Names = tuple[tuple[str | None, int], ...]
"""The names by which a carrier's tariffs may mean one end of a leg, each with its width. None is any place."""


class _Lane(NamedTuple):
    """All that a carrier's tariffs can tell of where a leg runs."""

    carrier: str
    origins: _Names
    destinations: _Names


class _Found(NamedTuple):
    listing: Listing
    origin_width: int
    destination_width: int


class RateBook:
    """The tariffs that are in force on one day, with the zones and places that they refer to."""

    def __init__(self, listings: Iterable[Listing], zones: Iterable[Zone] = (), places: Iterable[Place] = ()) -> None:
        self.zones = Zones(zones, places)
        self._listings: dict[tuple[str | None, str | None, str | None], list[Listing]] = defaultdict(list)
        self._names_in_use: set[str | None] = set()
        self.carriers: dict[str, None] = {}
        """The carriers that have freight, in order."""
        for listing in listings:
            self._listings[listing.carrier, listing.origin, listing.destination].append(listing)
            self._names_in_use.update((listing.origin, listing.destination))
            if listing.carrier and listing.tariff.is_freight:
                self.carriers[listing.carrier] = None

        self._memberships: dict[str, dict[tuple[str | None, str | None], list[Membership]]] = {}
        self._found_on_lane: dict[_Lane, list[_Found]] = {}
        self._offers_on_lane: dict[_Lane, list[Offer]] = {}
        self._tariffs_of_service: dict[tuple[object, ...], tuple[Tariff, ...]] = {}

    def tariffs_for(self, leg: Leg) -> tuple[Tariff, ...]:
        """The freight and the surcharges that fit the leg, each with its `match`. They are what `quote` takes."""
        lane = self._lane(leg.carrier, leg.origin, leg.destination)
        key = (lane, leg.mode, leg.service, leg.transit_minutes, leg.on_demand)
        if key not in self._tariffs_of_service:
            self._tariffs_of_service[key] = tuple(_matched(self._found(lane), leg))
        return self._tariffs_of_service[key]

    def offers_between(self, carrier: str, origin: str, destination: str) -> list[Offer]:
        """An offer for each mode, service and transit time of the carrier's freight between these locations."""
        lane = self._lane(carrier, origin, destination)
        if lane not in self._offers_on_lane:
            listings_by_leg: dict[Leg, list[Listing]] = defaultdict(list)
            for listing, _, _ in self._found(lane):
                if listing.tariff.is_freight:
                    mode = listing.mode or UNSPECIFIED_MODE
                    leg = Leg(carrier, origin, destination, mode, listing.service, listing.transit_minutes, True)
                    listings_by_leg[leg].append(listing)
            self._offers_on_lane[lane] = [self._offer(leg, listings) for leg, listings in listings_by_leg.items()]
        return self._offers_on_lane[lane]

    def names_holding(self, location: str) -> set[str]:
        """The location's own name, and the zones in use that hold it for some carrier and origin."""
        by_scope = self._memberships_by_scope(location)
        return {location, *(entry.zone for memberships in by_scope.values() for entry, _ in memberships)}

    def _offer(self, leg: Leg, listings: list[Listing]) -> Offer:
        tariffs = self.tariffs_for(leg)
        is_by_zone = all(map(self._has_a_zone, listings))
        return Offer(leg.mode, leg.service, leg.transit_minutes, tariffs, is_by_zone, _is_shut_out(tariffs))

    def _has_a_zone(self, listing: Listing) -> bool:
        is_zone = self.zones.is_zone
        return is_zone(listing.carrier, listing.origin) or is_zone(listing.carrier, listing.destination)

    def _lane(self, carrier: str, origin: str, destination: str) -> _Lane:
        return _Lane(carrier, self._names(origin, carrier, origin), self._names(destination, carrier, origin))

    def _names(self, location: str, carrier: str, leg_origin: str) -> _Names:
        """The names that hold the location and that some tariff uses. A zone that holds it twice has the less width."""
        widths: dict[str | None, int] = {None: ANY_PLACE}
        memberships = self._memberships_by_scope(location)
        if memberships:
            for scope in ((carrier, leg_origin), (carrier, None), (None, leg_origin), (None, None)):
                for entry, width in memberships.get(scope, ()):
                    widths[entry.zone] = min(width, widths.get(entry.zone, ANY_PLACE))
        if location in self._names_in_use:
            widths[location] = OWN_NAME
        return tuple(widths.items())

    def _memberships_by_scope(self, location: str) -> dict[tuple[str | None, str | None], list[Membership]]:
        """The entries that hold the location, by the carrier and the origin that they are limited to."""
        if location not in self._memberships:
            by_scope = defaultdict(list)
            for membership in self.zones.holding(location):
                if membership.entry.zone in self._names_in_use:
                    by_scope[membership.entry.carrier, membership.entry.origin].append(membership)
            self._memberships[location] = by_scope
        return self._memberships[location]

    def _found(self, lane: _Lane) -> list[_Found]:
        """The listings of the lane's carrier, or of any, for each pair of its names."""
        if lane not in self._found_on_lane:
            found = []
            for carrier in (lane.carrier, None):
                for origin, origin_width in lane.origins:
                    for destination, destination_width in lane.destinations:
                        for listing in self._listings.get((carrier, origin, destination), ()):
                            found.append(_Found(listing, origin_width, destination_width))
            self._found_on_lane[lane] = found
        return self._found_on_lane[lane]


def _matched(found: Iterable[_Found], leg: Leg) -> list[Tariff]:
    """The tariffs that price the leg, and for a leg on demand those that could shut them out."""
    pricing = []
    others = []
    for candidate in found:
        if _prices(candidate.listing, leg):
            pricing.append(_with_match(candidate, is_for_other_transit=False))
        elif leg.on_demand and _is_same_freight_at_other_transit(candidate.listing, leg):
            others.append(_with_match(candidate, is_for_other_transit=True))
    if not others:
        return pricing
    widest = max((_breadth(tariff) for tariff in pricing if tariff.is_freight), default=())
    return pricing + [tariff for tariff in others if _breadth(tariff) < widest]


def _is_shut_out(tariffs: Iterable[Tariff]) -> bool:
    """Whether freight for any goods at another transit time is narrower than all the freight that prices the leg."""
    freight = [tariff for tariff in tariffs if tariff.is_freight]
    narrowest = min(_breadth(tariff) for tariff in freight if not tariff.match.is_for_other_transit)
    return any(tariff.commodity is None and _breadth(tariff) < narrowest for tariff in freight)


def _prices(listing: Listing, leg: Leg) -> bool:
    """Whether the listing's mode, service and transit time are each the leg's, or blank."""
    return (
        listing.mode in (None, leg.mode)
        and listing.service in (None, leg.service)
        and listing.transit_minutes in (None, leg.transit_minutes)
    )


def _is_same_freight_at_other_transit(listing: Listing, leg: Leg) -> bool:
    mode = listing.mode or UNSPECIFIED_MODE
    return listing.tariff.is_freight and mode == leg.mode and listing.service == leg.service


def _breadth(tariff: Tariff) -> tuple[int, int, bool]:
    """Freight shuts out other freight that is greater in this."""
    return tariff.match.destination_width, tariff.match.origin_width, tariff.commodity is None


def _with_match(found: _Found, is_for_other_transit: bool) -> Tariff:
    """The listing's tariff, with how closely it names the leg. Only surcharges rank by their service and mode."""
    listing = found.listing
    is_surcharge = not listing.tariff.is_freight
    match = Match(
        destination_width=found.destination_width,
        origin_width=found.origin_width,
        names_service=is_surcharge and listing.service is not None,
        names_mode=is_surcharge and listing.mode is not None,
        is_for_other_transit=is_for_other_transit,
    )
    return listing.tariff if match == listing.tariff.match else replace(listing.tariff, match=match)
