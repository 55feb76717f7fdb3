"""Reads GTFS schedules. Each hop between two stops becomes timetable rows, and its trip is their voyage.

A feed that breaks the GTFS reference in what is read here is refused whole: a trip with a stop left out would mislead.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from ..formats.limits import MAX_ROWS, UnreadableError, refuse_too_many
from ..formats.sheet import KEYS_LINE, NATIVE, FeedPlaces, Row, Sheet
from .changes import FEED_CHANGES, Change, changes_cell, label
from .gtfs_blocks import Duty, duties_by_trip
from .gtfs_calendar import Departures, ServiceCalendar, read_service_days
from .gtfs_calls import Call, calls_by_trip
from .gtfs_files import FeedFiles, Record
from .gtfs_stops import Stops
from .gtfs_transfers import Transfers
from .remarks import Remark, Remarks

_MODES_BY_ROUTE_TYPE = {
    0: "tram",
    1: "metro",
    2: "train",
    3: "bus",
    4: "ship",
    5: "tram",
    6: "lift",
    7: "funicular",
    11: "bus",
    12: "train",
}
_MODES_BY_HUNDREDS_OF_EXTENDED_TYPE = {
    1: "train",
    2: "bus",
    3: "train",
    4: "metro",
    7: "bus",
    9: "tram",
    10: "ship",
    11: "air",
    12: "ship",
}
_NOT_ALLOWED = "1"
"""The pickup_type or drop_off_type of a stop at which nothing may join, or nothing may leave."""
_EXACT_TIMES = "1"

_PLATFORMS = Remark("platform is known as its", "platforms are known as their", "station.")
_PLATFORMS_SHOWN = 3
_HEADWAYS = Remark(
    "frequency has", "frequencies have", "no exact_times, so the runs are taken to leave on the headway exactly."
)
_PATHWAYS = Remark("pathway is", "pathways are", "left out. Give the time for changing in the table transfers.")


class _Service(NamedTuple):
    """The cells that all trips of a route share. The fields are the headers."""

    carrier: str
    mode: str
    service: str


class _Hop(NamedTuple):
    """The cells for one run of a trip from one stop to another. The fields are the headers."""

    voyage: str
    origin: str
    destination: str
    transit_minutes: str
    loading: str
    unloading: str


class _Run(NamedTuple):
    """One of the times that a trip is run in a day."""

    voyage: str
    delay_seconds: int
    """By how much it is later than the trip's stop times."""


def read_gtfs(data: bytes, encoding: str | None) -> Sheet:
    """Returns a feed's timetable rows and its stations. A row's line is that of its departure in stop_times.txt."""
    feed = _Feed(FeedFiles(data, encoding), edition=hashlib.sha256(data).hexdigest())
    return Sheet(feed.rows, "stop_times.txt", is_feed=True, places=feed.places, notes=feed.remarks.notes())


class _Feed:
    """The tables of one feed, by their ids. `edition` tells its trips from those of any other file."""

    def __init__(self, files: FeedFiles, edition: str) -> None:
        self.remarks = Remarks()
        self._edition = edition
        self._agencies = _agencies_by_id(files)
        self._zone_name = _shared_time_zone(self._agencies)
        self._routes = files.read_by_id("routes.txt", "route_id", "route_type")
        self._trips = files.read_by_id("trips.txt", "trip_id", "route_id", "service_id")
        self._calendars: dict[frozenset[date], ServiceCalendar] = {}

        stops = Stops(files)
        agency_names = frozenset(agency["agency_name"] for agency in self._agencies.values())
        self.places = FeedPlaces(stops.stations(self._zone_name), stops.platforms(), agencies=agency_names)
        self._calls = calls_by_trip(files, self._trips, stops, self.remarks)
        self._repeated_starts = _repeated_starts_by_trip(files, self._trips, self.remarks)
        self._refuse_too_many_repeats()
        self._transfers = Transfers(files, self._trips, stops, agency_names, self.remarks)
        self._duties = duties_by_trip(
            self._trips,
            self._calls,
            read_service_days(files),
            self._transfers,
            set(self._repeated_starts),
            self.remarks,
        )
        self._remark_on_stations(files)

    def rows(self) -> Iterator[Row]:
        yield KEYS_LINE, (*_Service._fields, *_Hop._fields, FEED_CHANGES, *Departures._fields)
        for trip_id in self._calls:
            for duty in self._duties[trip_id]:
                yield from self._rows_of_trip(self._trips[trip_id], duty)

    def _rows_of_trip(self, trip: Record, duty: Duty) -> Iterator[Row]:
        """Yields a row for each hop of a trip, each time that the trip is run, and each pattern of the duty's days."""
        if duty.days not in self._calendars:
            self._calendars[duty.days] = ServiceCalendar(duty.days, self._zone_name)
        calendar = self._calendars[duty.days]
        service = self._service(trip.look_up("route_id", self._routes, "routes.txt"))
        calls = self._calls[trip["trip_id"]]
        runs = self._runs(trip["trip_id"], calls)

        for start, end in _hops(calls):
            loading = str(start.stop_time["pickup_type"] != _NOT_ALLOWED)
            unloading = str(end.stop_time["drop_off_type"] != _NOT_ALLOWED)
            for run in runs:
                departure_minute = (start.departs + run.delay_seconds) // 60
                arrival_minute = (end.arrives + run.delay_seconds) // 60
                transit_minutes = f"{NATIVE}{arrival_minute - departure_minute}"
                hop = _Hop(run.voyage, start.station_id, end.station_id, transit_minutes, loading, unloading)
                changes = self._changes_cell(trip, duty, run, start, end)
                for departures in calendar.departures(departure_minute):
                    yield start.stop_time.line, (*service, *hop, changes, *departures)

    def _changes_cell(self, trip: Record, duty: Duty, run: _Run, start: Call, end: Call) -> str:
        """Returns a hop's labels and rules. Cargo stays aboard for the run's next hop, or its vehicle's next trip."""
        trip_id = trip["trip_id"]
        labels = [self._departure_label(trip_id, duty.number, run.delay_seconds, start.visit)]
        labels += self._transfers.labels_of_departure(trip, start)

        stays_aboard_for = [self._departure_label(trip_id, duty.number, run.delay_seconds, end.visit)]
        for sequel in duty.sequels:
            if sequel.from_visit == end.visit:
                stays_aboard_for.append(self._departure_label(sequel.trip_id, sequel.duty_number, 0, sequel.to_visit))
        changes = [Change(departure, "aboard") for departure in stays_aboard_for]
        return changes_cell(labels, changes + self._transfers.changes_after_arrival(trip, end))

    def _departure_label(self, trip_id: str, duty_number: int, delay_seconds: int, visit: int) -> str:
        return label(self._edition, trip_id, duty_number, delay_seconds, visit)

    def _runs(self, trip_id: str, calls: list[Call]) -> list[_Run]:
        """Returns the runs of a trip. One in frequencies.txt is a template, whose runs are named by their starts."""
        runs = []
        for starts in self._repeated_starts.get(trip_id, ()):
            for start_seconds in starts:
                hours, minutes = divmod(start_seconds // 60, 60)
                runs.append(_Run(f"{trip_id} {hours:02}:{minutes:02}", start_seconds - calls[0].departs))
        return runs or [_Run(trip_id, 0)]

    def _remark_on_stations(self, files: FeedFiles) -> None:
        if self.places.platforms:
            examples = [f"{platform.location} as {station_id}" for platform, station_id in self.places.platforms]
            shown = ", ".join(examples[:_PLATFORMS_SHOWN])
            if len(examples) > _PLATFORMS_SHOWN:
                shown += " and so on"
            self.remarks[_PLATFORMS._replace(ending=f"station: {shown}.")] = len(examples)
        self.remarks[_PATHWAYS] = sum(1 for _ in files.read("pathways.txt", optional=True))

    def _service(self, route: Record) -> _Service:
        """Returns a route's carrier, mode and name. In a feed with one agency, routes need not name it."""
        if len(self._agencies) == 1:
            (agency,) = self._agencies.values()
        else:
            agency = route.look_up("agency_id", self._agencies, "agency.txt")
        name = route["route_short_name"] or route["route_long_name"] or route["route_id"]
        return _Service(agency["agency_name"], _mode(route.number("route_type")), name)

    def _refuse_too_many_repeats(self) -> None:
        """Counts the rows of repeated trips before they are made, because one line of frequencies can make millions."""
        row_count = 0
        for trip_id, starts in self._repeated_starts.items():
            run_count = sum(map(len, starts))
            row_count += run_count * len(self._calls.get(trip_id, ()))
        refuse_too_many(row_count, MAX_ROWS, "rows once its frequencies are written out")


def _hops(calls: list[Call]) -> list[tuple[Call, Call]]:
    """Returns the pairs of calls that a tariff may price: neighbours, and neighbours among the timed calls."""
    timed_calls = [call for call in calls if call.is_timed]
    hops = {(start.stop_time.line, end.stop_time.line): (start, end) for start, end in pairwise(calls)}
    hops |= {(start.stop_time.line, end.stop_time.line): (start, end) for start, end in pairwise(timed_calls)}
    return list(hops.values())


def _mode(route_type: int) -> str:
    """Returns the mode of a basic or an extended route type. An unknown type becomes a mode of its own."""
    if route_type in _MODES_BY_ROUTE_TYPE:
        return _MODES_BY_ROUTE_TYPE[route_type]
    return _MODES_BY_HUNDREDS_OF_EXTENDED_TYPE.get(route_type // 100, f"route type {route_type}")


def _shared_time_zone(agencies: dict[str, Record]) -> str:
    """Returns the zone of all the feed's times. GTFS requires its agencies to have the same one."""
    zone_names = {agency.time_zone("agency_timezone") for agency in agencies.values()}
    if len(zone_names) != 1:
        raise UnreadableError("agency.txt must give one agency_timezone for the whole feed. Correct the feed.")
    return zone_names.pop()


def _agencies_by_id(files: FeedFiles) -> dict[str, Record]:
    """Returns the agencies. A lone one needs no id, but two with one id would leave a route's carrier unknown."""
    agencies: dict[str, Record] = {}
    for agency in files.read("agency.txt", "agency_name", "agency_timezone"):
        if agencies.setdefault(agency["agency_id"], agency)["agency_name"] != agency["agency_name"]:
            raise agency.error("agency_id", "is there twice")
    return agencies


def _repeated_starts_by_trip(files: FeedFiles, trips: dict[str, Record], remarks: Remarks) -> dict[str, list[range]]:
    """Returns, for each trip that runs at a frequency, the seconds of the service day at which its runs start."""
    starts_by_trip = defaultdict(list)
    for frequency in files.read("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", optional=True):
        headway_seconds = frequency.number("headway_secs")
        if headway_seconds == 0:
            raise frequency.error("headway_secs", "is not positive")
        starts = range(frequency.seconds("start_time"), frequency.seconds("end_time"), headway_seconds)
        trip = frequency.look_up("trip_id", trips, "trips.txt")
        starts_by_trip[trip["trip_id"]].append(starts)
        remarks[_HEADWAYS] += frequency["exact_times"] != _EXACT_TIMES
    return starts_by_trip
