"""Finds the legs on which the day's orders may use tariffs that have a zone and a transit time.

Such a tariff is a service on demand. It runs between an order's own two ends and the hubs, and never by way of another
customer. So legs are made only for the day's lanes, and never for every pair of places in two zones.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, product
from typing import NamedTuple

import polars as pl

from ...models.rating import RateBook
from ...models.rating.book import UNSPECIFIED_MODE, Offer
from ...workspace.errors import FreightplanError

MOST_ZONE_LEGS = 3_000_000

Lane = tuple[str, str]
"""An origin and a destination."""


class ZoneLeg(NamedTuple):
    carrier: str
    origin: str
    destination: str
    offer: Offer
    rate_factor: Decimal
    transit_factor: Decimal
    """The scenario's two factors."""


class _Pairs(NamedTuple):
    """The pairs of places between which one carrier may run."""

    direct: list[Lane]
    """Lanes of orders, neither of whose ends is a hub."""
    origins: list[str]
    destinations: list[str]
    """Ends of orders that are not hubs."""
    from_hubs: list[str]
    to_hubs: list[str]
    """The hubs that its tariffs' origins hold, and those that their destinations hold."""

    def size(self) -> int:
        into_hubs = (len(self.origins) + len(self.from_hubs)) * len(self.to_hubs)
        return len(self.direct) + into_hubs + len(self.from_hubs) * len(self.destinations)

    def lanes(self) -> Iterator[Lane]:
        into_hubs = product([*self.origins, *self.from_hubs], self.to_hubs)
        return chain(self.direct, into_hubs, product(self.from_hubs, self.destinations))


def zone_legs(
    book: RateBook, tables: Mapping[str, pl.DataFrame], lanes: Collection[Lane], hubs: Collection[str]
) -> Iterator[ZoneLeg]:
    """The legs for orders on these lanes. `tables` has `zone_services` and `timetable_lanes`."""
    zone_services = tables["zone_services"]
    if zone_services.is_empty():
        return
    terms = zone_services.select("carrier", "mode", "rate_factor", "transit_factor").unique()
    factors = {(carrier, mode): (rates, transits) for carrier, mode, rates, transits in terms.iter_rows()}
    timetables = _Timetables(tables["timetable_lanes"])

    for carrier, pairs in _pairs_by_carrier(book, zone_services, sorted(lanes), hubs).items():
        for origin, destination in pairs.lanes():
            offers = book.offers_between(carrier, origin, destination) if origin != destination else ()
            for offer in offers:
                is_a_service = offer.is_by_zone and offer.transit_minutes is not None
                is_open = (carrier, offer.mode) in factors
                if is_a_service and is_open and not timetables.may_list(carrier, origin, destination, offer):
                    yield ZoneLeg(carrier, origin, destination, offer, *factors[carrier, offer.mode])


def _pairs_by_carrier(
    book: RateBook, zone_services: pl.DataFrame, lanes: Sequence[Lane], hubs: Collection[str]
) -> dict[str, _Pairs]:
    """For each carrier, the pairs whose ends its tariffs could hold. Too many are refused before any is priced."""
    origins = sorted({origin for origin, _ in lanes if origin not in hubs})
    destinations = sorted({destination for _, destination in lanes if destination not in hubs})
    names_holding = {place: book.names_holding(place) for place in chain(origins, destinations, hubs)}

    def held_by(names: pl.Series, places: Collection[str]) -> list[str]:
        names_in_tariffs = set(names)
        return [place for place in places if not names_in_tariffs.isdisjoint(names_holding[place])]

    pairs_by_carrier = {}
    for (carrier,), ends in zone_services.group_by("carrier", maintain_order=True):
        own_origins = held_by(ends["origin"], origins)
        own_destinations = held_by(ends["destination"], destinations)
        starts = set(own_origins)
        stops = set(own_destinations)
        pairs_by_carrier[carrier] = _Pairs(
            direct=[
                (origin, destination) for origin, destination in lanes if origin in starts and destination in stops
            ],
            origins=own_origins,
            destinations=own_destinations,
            from_hubs=held_by(ends["origin"], sorted(hubs)),
            to_hubs=held_by(ends["destination"], sorted(hubs)),
        )
    _refuse_too_many(sum(pairs.size() for pairs in pairs_by_carrier.values()), len(hubs))
    return pairs_by_carrier


def _refuse_too_many(leg_count: int, hub_count: int) -> None:
    if leg_count > MOST_ZONE_LEGS:
        raise FreightplanError(
            f"the tariffs with zones would make {leg_count:,} legs between the orders' ends and the {hub_count:,} "
            f"locations of timetables and transfers, and the limit is {MOST_ZONE_LEGS:,}: "
            "keep in transfers only the places where freight can change, or narrow those zones"
        )


class _Timetables:
    """Tells whether a tariff prices a timetabled service, in which case it is not one on demand."""

    def __init__(self, timetable_lanes: pl.DataFrame) -> None:
        self._accepted: dict[tuple[str, str, str], list[tuple[str, str | None, int]]] = defaultdict(list)
        self._rejected: set[tuple[str | None, str | None, str | None]] = set()
        for carrier, origin, destination, mode, service, minutes, is_rejected in timetable_lanes.iter_rows():
            if is_rejected:
                self._rejected.add((carrier, origin, destination))
            else:
                self._accepted[carrier, origin, destination].append((mode, service, minutes))

    def may_list(self, carrier: str, origin: str, destination: str, offer: Offer) -> bool:
        """Whether an accepted row is this offer's, or a rejected row might be: one end matches, and nothing differs."""
        for mode, service, minutes in self._accepted.get((carrier, origin, destination), ()):
            is_its_kind = offer.mode in (UNSPECIFIED_MODE, mode) and offer.service in (None, service)
            if is_its_kind and offer.transit_minutes == minutes:
                return True
        if not self._rejected:
            return False
        ends = ((origin, destination), (origin, None), (None, destination))
        possible_rows = [(its_carrier, *its_ends) for its_carrier in (carrier, None) for its_ends in ends]
        return not self._rejected.isdisjoint(possible_rows)
