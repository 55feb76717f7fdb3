"""Reads GTFS schedules. Each hop between two timed stops becomes timetable rows, and its trip is their voyage.

A feed that breaks the GTFS reference in what is read here is refused whole: a trip with a stop left out would mislead.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..formats.limits import MAX_ROWS, UnreadableError, refuse_too_many
from ..formats.sheet import KEYS_LINE, NATIVE, Place, Row, Sheet
from .gtfs_calendar import Departures, ServiceCalendar, read_service_days
from .gtfs_files import FeedFiles, Record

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


class _Service(NamedTuple):
    """The cells that all trips of a route share. The fields are the headers."""

    carrier: str
    mode: str
    service: str


class _Hop(NamedTuple):
    """The cells for one run of a trip from one stop to the next. The fields are the headers."""

    voyage: str
    origin: str
    destination: str
    transit_minutes: str
    loading: str
    unloading: str


class _TimedCall(NamedTuple):
    """A trip's call at a stop, with its times in seconds into the service day."""

    stop_time: Record
    arrives: int
    departs: int


def read_gtfs(data: bytes, encoding: str | None) -> Sheet:
    """Returns a feed's timetable rows and its stations. A row's line is that of its departure in stop_times.txt."""
    feed = _Feed(FeedFiles(data, encoding))
    return Sheet(feed.rows, "stop_times.txt", is_feed=True, places=feed.stations())


class _Feed:
    """The tables of one feed, by their ids."""

    def __init__(self, files: FeedFiles) -> None:
        agencies = files.read("agency.txt", "agency_name", "agency_timezone")
        self._agencies = {agency["agency_id"]: agency for agency in agencies}
        self._zone_name = _shared_time_zone(self._agencies)
        self._stops = files.read_by_id("stops.txt", "stop_id")
        self._routes = files.read_by_id("routes.txt", "route_id", "route_type")
        self._trips = files.read_by_id("trips.txt", "trip_id", "route_id", "service_id")
        service_days = read_service_days(files)
        self._calendars = {service: ServiceCalendar(days, self._zone_name) for service, days in service_days.items()}
        self._stop_times = _stop_times_by_trip(files, self._trips)
        self._repeated_starts = _repeated_starts_by_trip(files, self._trips)
        self._refuse_too_many_repeats()

    def stations(self) -> list[Place]:
        """Returns the stops that are not a platform of another stop. One with no time zone is in the agency's."""
        stations = []
        for stop in self._stops.values():
            if stop["parent_station"]:
                continue
            station = Place(
                location=stop["stop_id"],
                name=stop["stop_name"] or None,
                latitude=stop["stop_lat"] or None,
                longitude=stop["stop_lon"] or None,
                timezone=stop.time_zone("stop_timezone") if stop["stop_timezone"] else self._zone_name,
            )
            stations.append(station)
        return stations

    def rows(self) -> Iterator[Row]:
        yield KEYS_LINE, (*_Service._fields, *_Hop._fields, *Departures._fields)
        for trip_id, stop_times in self._stop_times.items():
            yield from self._rows_of_trip(self._trips[trip_id], _timed_calls(stop_times))

    def _rows_of_trip(self, trip: Record, calls: list[_TimedCall]) -> Iterator[Row]:
        """Yields a row for each hop of a trip, each time that the trip is run, and each pattern of its calendar."""
        if trip["service_id"] not in self._calendars:
            raise trip.error("service_id", "is not in calendar.txt or calendar_dates.txt")
        calendar = self._calendars[trip["service_id"]]
        service = self._service(trip.look_up("route_id", self._routes, "routes.txt"))
        delays_by_voyage = self._voyages(trip["trip_id"], calls)

        for start, end in pairwise(calls):
            origin = self._station_id(start.stop_time)
            destination = self._station_id(end.stop_time)
            loading = str(start.stop_time["pickup_type"] != _NOT_ALLOWED)
            unloading = str(end.stop_time["drop_off_type"] != _NOT_ALLOWED)
            for voyage, delay_seconds in delays_by_voyage.items():
                departure_minute = (start.departs + delay_seconds) // 60
                arrival_minute = (end.arrives + delay_seconds) // 60
                transit_minutes = f"{NATIVE}{arrival_minute - departure_minute}"
                hop = _Hop(voyage, origin, destination, transit_minutes, loading, unloading)
                for departures in calendar.departures(departure_minute):
                    yield start.stop_time.line, (*service, *hop, *departures)

    def _voyages(self, trip_id: str, calls: list[_TimedCall]) -> dict[str, int]:
        """Returns the name of each run of a trip, and by how many seconds that run is later than the trip's stop times.

        A trip in frequencies.txt is a template that is run many times. Each run is a voyage of its own, named by its
        start, so that cargo cannot pass from one run to another without a transfer.
        """
        delays_by_voyage = {}
        for starts in self._repeated_starts.get(trip_id, ()):
            for start_seconds in starts:
                hours, minutes = divmod(start_seconds // 60, 60)
                delays_by_voyage[f"{trip_id} {hours:02}:{minutes:02}"] = start_seconds - calls[0].departs
        return delays_by_voyage or {trip_id: 0}

    def _station_id(self, stop_time: Record) -> str:
        """Returns the station of a call. A platform counts as its station, so that trips can connect there."""
        stop = stop_time.look_up("stop_id", self._stops, "stops.txt")
        if stop["parent_station"]:
            stop = stop.look_up("parent_station", self._stops, "stops.txt")
        return stop["stop_id"]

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
            row_count += run_count * len(self._stop_times[trip_id])
        refuse_too_many(row_count, MAX_ROWS, "rows once its frequencies are written out")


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


def _stop_times_by_trip(files: FeedFiles, trips: dict[str, Record]) -> dict[str, list[Record]]:
    stop_times = defaultdict(list)
    for stop_time in files.read(
        "stop_times.txt", "trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"
    ):
        trip = stop_time.look_up("trip_id", trips, "trips.txt")
        stop_times[trip["trip_id"]].append(stop_time)
    return stop_times


def _repeated_starts_by_trip(files: FeedFiles, trips: dict[str, Record]) -> dict[str, list[range]]:
    """Returns, for each trip that runs at a frequency, the seconds of the service day at which its runs start."""
    starts_by_trip = defaultdict(list)
    for frequency in files.read("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", optional=True):
        headway_seconds = frequency.number("headway_secs")
        if headway_seconds == 0:
            raise frequency.error("headway_secs", "is not positive")
        starts = range(frequency.seconds("start_time"), frequency.seconds("end_time"), headway_seconds)
        trip = frequency.look_up("trip_id", trips, "trips.txt")
        starts_by_trip[trip["trip_id"]].append(starts)
    return starts_by_trip


def _timed_calls(stop_times: list[Record]) -> list[_TimedCall]:
    """Returns a trip's calls that have a time, in order. A call with only one time arrives and departs at that time."""
    stop_times = _in_sequence(stop_times)
    calls: list[_TimedCall] = []
    for stop_time in stop_times:
        time_columns = [column for column in ("arrival_time", "departure_time") if stop_time[column]]
        if not time_columns:
            if stop_time is stop_times[0] or stop_time is stop_times[-1]:
                raise stop_time.error("arrival_time", "is blank at the first or last stop of a trip")
            continue
        arrives = stop_time.seconds(time_columns[0])
        departs = stop_time.seconds(time_columns[-1])
        previous_departure = calls[-1].departs if calls else 0
        if not previous_departure <= arrives <= departs:
            raise stop_time.error(time_columns[0], "runs backwards. After midnight, GTFS counts on from 24:00:00")
        calls.append(_TimedCall(stop_time, arrives, departs))
    return calls


def _in_sequence(stop_times: list[Record]) -> list[Record]:
    """Returns a trip's stop times in their order, and refuses two that claim the same place in it."""
    ordered = sorted(stop_times, key=lambda stop_time: stop_time.number("stop_sequence"))
    for previous, stop_time in pairwise(ordered):
        if previous.number("stop_sequence") == stop_time.number("stop_sequence"):
            raise stop_time.error("stop_sequence", "is there twice for this trip")
    return ordered
