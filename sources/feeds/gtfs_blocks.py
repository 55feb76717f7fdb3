"""Finds the trips that one vehicle runs in turn, by their blocks and by in-seat transfers, so that cargo can stay on.

Which trip comes next depends on the services that run that day. So the days of such trips are divided into duties, on
each of which the same trips run, and cargo only stays aboard within a duty: it never waits aboard for another day's.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Set
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from .gtfs_calls import Call
from .gtfs_files import Record
from .gtfs_transfers import BETWEEN_STATIONS, Transfers
from .remarks import Remark, Remarks

_DAY = timedelta(days=1)

_REPEATED_TRIPS = Remark(
    "trip with a frequency has",
    "trips with a frequency have",
    "a block or an in-seat transfer, which is left out, as the feed does not say which runs share a vehicle.",
)


class Sequel(NamedTuple):
    """A next trip for which cargo may stay aboard.

    Cargo arrives at `from_visit` of the trip before, and goes on from `to_visit` of this trip, in this trip's duty
    `duty_number`. A visit is a station's number along a trip, as in `Call.visit`.
    """

    from_visit: int
    trip_id: str
    duty_number: int
    to_visit: int


class Duty(NamedTuple):
    """Some service days of a trip, on all of which its vehicle goes on in the same way."""

    number: int
    days: frozenset[date]
    sequels: list[Sequel]


class _Link(NamedTuple):
    """A vehicle's going on from a call of one trip to a call of another."""

    from_trip_id: str
    from_call: Call
    to_trip_id: str
    to_call: Call

    @property
    def is_overnight(self) -> bool:
        """Whether the second trip is that of the next service day, which GTFS shows by its leaving earlier."""
        return self.to_call.departs < self.from_call.arrives


class _Pattern(NamedTuple):
    """The services that run on a day, and, where a vehicle goes on overnight, those that run on the next."""

    today: frozenset[str]
    tomorrow: frozenset[str]


def duties_by_trip(
    trips: Mapping[str, Record],
    calls: Mapping[str, list[Call]],
    service_days: Mapping[str, set[date]],
    transfers: Transfers,
    repeated_trip_ids: Set[str],
    remarks: Remarks,
) -> dict[str, list[Duty]]:
    """Returns the duties of each trip that has calls. A trip that shares its vehicle with no other has one."""
    for trip_id in calls:
        if trips[trip_id]["service_id"] not in service_days:
            raise trips[trip_id].error("service_id", "is not in calendar.txt or calendar_dates.txt")

    links = list(_in_seat_links(transfers, calls, remarks))
    linked_trip_ids = {trip_id for link in links for trip_id in (link.from_trip_id, link.to_trip_id)}
    for trip_id in repeated_trip_ids:
        remarks[_REPEATED_TRIPS] += bool(trips[trip_id]["block_id"]) or trip_id in linked_trip_ids
    links = [link for link in links if repeated_trip_ids.isdisjoint((link.from_trip_id, link.to_trip_id))]
    blocks = {trip_id: "" if trip_id in repeated_trip_ids else trips[trip_id]["block_id"] for trip_id in calls}

    vehicles = _Vehicles(trips, calls, service_days, blocks, links, transfers.must_alight)
    duties: dict[str, list[Duty]] = {trip_id: [] for trip_id in calls}
    for group in _groups_of_trips(blocks, links):
        for trip_id, duty in vehicles.duties(group):
            duties[trip_id].append(duty)
    return duties


def _in_seat_links(transfers: Transfers, calls: Mapping[str, list[Call]], remarks: Remarks) -> Iterator[_Link]:
    """Yields a link for each in-seat transfer: from one trip's end to the other's start, unless it names stops."""
    for transfer in transfers.in_seat:
        from_trip_id = transfer["from_trip_id"]
        to_trip_id = transfer["to_trip_id"]
        if from_trip_id not in calls or to_trip_id not in calls:  # That trip is left out, and has its own note.
            continue
        from_call = _first_call_at(transfer["from_stop_id"], calls[from_trip_id][::-1])
        to_call = _first_call_at(transfer["to_stop_id"], calls[to_trip_id])
        if from_call.station_id == to_call.station_id:
            yield _Link(from_trip_id, from_call, to_trip_id, to_call)
        else:
            remarks[BETWEEN_STATIONS] += 1


def _first_call_at(stop_id: str, calls: list[Call]) -> Call:
    return next((call for call in calls if call.stop_time["stop_id"] == stop_id), calls[0])


def _groups_of_trips(blocks: Mapping[str, str], links: list[_Link]) -> list[list[str]]:
    """Returns the trips in groups, such that no block and no link joins two groups."""
    pairs = [(link.from_trip_id, link.to_trip_id) for link in links]
    first_trip_of_block: dict[str, str] = {}
    for trip_id, block_id in blocks.items():
        if block_id:
            pairs.append((first_trip_of_block.setdefault(block_id, trip_id), trip_id))

    group_of = {trip_id: [trip_id] for trip_id in blocks}
    for first, second in pairs:
        smaller, larger = sorted((group_of[first], group_of[second]), key=len)
        if smaller is not larger:
            larger += smaller
            group_of.update(dict.fromkeys(smaller, larger))
    # The trips of a group all share one list, so it is taken once, at its first trip.
    return [group for trip_id, group in group_of.items() if group[0] == trip_id]


class _Vehicles:
    """Works out what the vehicles of a group of trips do on each kind of day."""

    def __init__(
        self,
        trips: Mapping[str, Record],
        calls: Mapping[str, list[Call]],
        service_days: Mapping[str, set[date]],
        blocks: Mapping[str, str],
        links: list[_Link],
        must_alight: Set[tuple[str, str]],
    ) -> None:
        self._service_of = {trip_id: trips[trip_id]["service_id"] for trip_id in calls}
        self._calls = calls
        self._service_days = service_days
        self._blocks = blocks
        self._must_alight = must_alight
        self._links_from: dict[str, list[_Link]] = defaultdict(list)
        for link in links:
            self._links_from[link.from_trip_id].append(link)
        self._known_patterns: dict[tuple[frozenset[str], bool], dict[_Pattern, frozenset[date]]] = {}

    def duties(self, group: list[str]) -> Iterator[tuple[str, Duty]]:
        """Yields each trip of a group with each of its duties. The duties of one pattern of days share a number."""
        service_ids = frozenset(self._service_of[trip_id] for trip_id in group)
        runs_overnight = any(link.is_overnight for trip_id in group for link in self._links_from[trip_id])
        days_by_pattern = self._patterns(service_ids, runs_overnight)
        patterns = list(days_by_pattern)
        for number, pattern in enumerate(patterns):
            running = [trip_id for trip_id in group if self._service_of[trip_id] in pattern.today]
            next_in_block = self._block_links(running)
            for trip_id in running:
                links = [link for link in self._links_from[trip_id] if self._goes_on(link, pattern)]
                if not any(link.from_call is self._calls[trip_id][-1] for link in links):
                    links += next_in_block[trip_id]  # An in-seat transfer overrules the block.
                sequels = [
                    Sequel(link.from_call.visit, link.to_trip_id, next_number, link.to_call.visit)
                    for link in links
                    for next_number in _next_duty_numbers(link, number, patterns)
                ]
                yield trip_id, Duty(number, days_by_pattern[pattern], sequels)

    def _goes_on(self, link: _Link, pattern: _Pattern) -> bool:
        return self._service_of[link.to_trip_id] in (pattern.tomorrow if link.is_overnight else pattern.today)

    def _block_links(self, running: list[str]) -> dict[str, list[_Link]]:
        """Returns, by trip, the link to the next trip of its block, if that starts where it ends, and no sooner."""
        in_blocks = [trip_id for trip_id in running if self._blocks[trip_id]]
        in_blocks.sort(key=lambda trip_id: (self._blocks[trip_id], self._calls[trip_id][0].departs))
        links = defaultdict(list)
        for trip_id, next_trip_id in pairwise(in_blocks):
            link = _Link(trip_id, self._calls[trip_id][-1], next_trip_id, self._calls[next_trip_id][0])
            is_one_block = self._blocks[trip_id] == self._blocks[next_trip_id]
            trips_meet = link.from_call.station_id == link.to_call.station_id and not link.is_overnight
            if is_one_block and trips_meet and (trip_id, next_trip_id) not in self._must_alight:
                links[trip_id].append(link)
        return links

    def _patterns(self, service_ids: frozenset[str], runs_overnight: bool) -> dict[_Pattern, frozenset[date]]:
        """Returns the days of these services, by which of them run. It is remembered, as most groups are alike."""
        if (service_ids, runs_overnight) not in self._known_patterns:
            services_by_day: dict[date, set[str]] = defaultdict(set)
            for service_id in service_ids:
                for day in self._service_days[service_id]:
                    services_by_day[day].add(service_id)
            days_by_pattern: dict[_Pattern, list[date]] = defaultdict(list)
            for day in sorted(services_by_day):
                tomorrow = services_by_day.get(day + _DAY, ()) if runs_overnight else ()
                days_by_pattern[_Pattern(frozenset(services_by_day[day]), frozenset(tomorrow))].append(day)
            patterns = {pattern: frozenset(days) for pattern, days in days_by_pattern.items()}
            self._known_patterns[service_ids, runs_overnight] = patterns
        return self._known_patterns[service_ids, runs_overnight]


def _next_duty_numbers(link: _Link, number: int, patterns: list[_Pattern]) -> list[int]:
    """Returns the duties in which a link's second trip may run: the same one, or any that the next day can have."""
    if not link.is_overnight:
        return [number]
    return [next_number for next_number, pattern in enumerate(patterns) if pattern.today == patterns[number].tomorrow]
