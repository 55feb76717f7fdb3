"""GTFS schedules. Each hop between timed stops becomes timetable rows, and its trip is their voyage.

A feed that breaks the reference in what is read here is refused whole: a trip with a stop left out would mislead.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from ...workspace.zones import zone, zone_name
from ..formats.limits import MAX_ROWS, UnreadableError, refuse_above
from ..formats.sheet import NATIVE, Place, Row, Sheet
from . import gtfs_calendar
from .gtfs_calendar import ServiceDays
from .gtfs_files import Files, Record

_HEADERS = ("carrier", "mode", "service", "voyage", "origin", "destination", "transit_minutes", "loading", "unloading")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MODES = {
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
_EXTENDED_MODES = {1: "train", 2: "bus", 3: "train", 4: "metro", 7: "bus", 9: "tram", 10: "ship", 11: "air", 12: "ship"}
_FIRST_DAY, _LAST_DAY = date(1970, 1, 1), date(2099, 12, 31)


def read_gtfs(data: bytes, encoding: str | None) -> Sheet:
    """A row's line is that of its departure in stop_times.txt."""
    feed = _Feed(Files(data, encoding))
    return Sheet(feed.rows, "stop_times.txt", own_layout=True, places=feed.places())


def _lookup(table: dict[str, Record], record: Record, key: str, file: str) -> Record:
    if record[key] not in table:
        raise record.wrong(key, f"is not in {file}")
    return table[record[key]]


def _zone_of(record: Record, name: str) -> str:
    try:
        return zone_name(record[name])
    except ValueError:
        raise record.wrong(name, "is not an IANA time zone") from None


class _Feed:
    def __init__(self, files: Files) -> None:
        self.agencies = {
            agency["agency_id"]: agency for agency in files.read("agency.txt", "agency_name", "agency_timezone")
        }
        zones = {_zone_of(agency, "agency_timezone") for agency in self.agencies.values()}
        if len(zones) != 1:
            raise UnreadableError("agency.txt must give one agency_timezone for the whole feed. Correct the feed.")
        self.zone = zones.pop()
        self.stops = files.by_key("stops.txt", "stop_id")
        self.routes = files.by_key("routes.txt", "route_id", "route_type")
        self.trips = files.by_key("trips.txt", "trip_id", "route_id", "service_id")
        self.days = {name: ServiceDays(days, zone(self.zone), self.zone) for name, days in _service_days(files).items()}
        self.calls: dict[str, list[Record]] = defaultdict(list)
        for call in files.read(
            "stop_times.txt", "trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"
        ):
            self.calls[_lookup(self.trips, call, "trip_id", "trips.txt")["trip_id"]].append(call)
        self.starts: dict[str, list[range]] = defaultdict(list)
        for row in files.read("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs", optional=True):
            if not row.number("headway_secs"):
                raise row.wrong("headway_secs", "is not positive")
            starts = range(row.seconds("start_time"), row.seconds("end_time"), row.number("headway_secs"))
            self.starts[_lookup(self.trips, row, "trip_id", "trips.txt")["trip_id"]].append(starts)
        repeats = sum(len(self.calls[trip]) * sum(map(len, starts)) for trip, starts in self.starts.items())
        refuse_above(repeats, MAX_ROWS, "rows once its frequencies are written out")

    def _station(self, stop: Record) -> Record:
        return _lookup(self.stops, stop, "parent_station", "stops.txt") if stop["parent_station"] else stop

    def places(self) -> list[Place]:
        return [
            Place(
                stop["stop_id"],
                stop["stop_name"] or None,
                stop["stop_lat"] or None,
                stop["stop_lon"] or None,
                _zone_of(stop, "stop_timezone") if stop["stop_timezone"] else self.zone,
            )
            for stop in self.stops.values()
            if not stop["parent_station"]
        ]

    def rows(self) -> Iterator[Row]:
        yield 0, (*_HEADERS, *gtfs_calendar.HEADERS)
        for trip_id, calls in self.calls.items():
            trip, timed = self.trips[trip_id], _timed(calls)
            if trip["service_id"] not in self.days:
                raise trip.wrong("service_id", "is not in calendar.txt or calendar_dates.txt")
            about, days = (
                self._about(_lookup(self.routes, trip, "route_id", "routes.txt")),
                self.days[trip["service_id"]],
            )
            runs = {
                f"{trip_id} {s // 3600:02}:{s // 60 % 60:02}": s - timed[0][2]
                for r in self.starts.get(trip_id, ())
                for s in r
            }
            for (start, _, departs), (end, arrives, _) in pairwise(timed):
                ends = [
                    self._station(_lookup(self.stops, call, "stop_id", "stops.txt"))["stop_id"] for call in (start, end)
                ]
                handled = [str(start["pickup_type"] != "1"), str(end["drop_off_type"] != "1")]
                for voyage, shift in (runs or {trip_id: 0}).items():
                    minute = (departs + shift) // 60
                    leg = (*about, voyage, *ends, f"{NATIVE}{(arrives + shift) // 60 - minute}", *handled)
                    yield from ((start.line, (*leg, *when)) for when in days.rows(minute))

    def _about(self, route: Record) -> tuple[str, str, str]:
        only = next(iter(self.agencies.values())) if len(self.agencies) == 1 else None
        agency = only or _lookup(self.agencies, route, "agency_id", "agency.txt")
        kind = route.number("route_type")
        mode = _MODES.get(kind) or _EXTENDED_MODES.get(kind // 100, f"route type {kind}")
        return agency["agency_name"], mode, route["route_short_name"] or route["route_long_name"] or route["route_id"]


def _timed(calls: list[Record]) -> list[tuple[Record, int, int]]:
    """The calls that have a time, in order, with their seconds of arrival and departure."""
    calls = sorted(calls, key=lambda call: call.number("stop_sequence"))
    for before, call in pairwise(calls):
        if before.number("stop_sequence") == call.number("stop_sequence"):
            raise call.wrong("stop_sequence", "is there twice for this trip")
    timed: list[tuple[Record, int, int]] = []
    for call in calls:
        given = [name for name in ("arrival_time", "departure_time") if call[name]]
        if given:
            arrives, departs = call.seconds(given[0]), call.seconds(given[-1])
            if departs < arrives or (timed and arrives < timed[-1][2]):
                raise call.wrong(given[0], "runs backwards. After midnight, GTFS counts on from 24:00:00")
            timed.append((call, arrives, departs))
        elif call is calls[0] or call is calls[-1]:
            raise call.wrong("arrival_time", "is blank at the first or last stop of a trip")
    return timed


def _service_days(files: Files) -> dict[str, set[date]]:
    days: dict[str, set[date]] = defaultdict(set)
    for row in files.read("calendar.txt", "service_id", "start_date", "end_date", *_WEEKDAYS, optional=True):
        if wrong := [name for name in _WEEKDAYS if row[name] not in ("0", "1")]:
            raise row.wrong(wrong[0], "is not 0 or 1")
        first, last = max(row.day("start_date"), _FIRST_DAY), min(row.day("end_date"), _LAST_DAY)
        span = (first + timedelta(n) for n in range((last - first).days + 1))
        days[row["service_id"]] |= {day for day in span if row[_WEEKDAYS[day.weekday()]] == "1"}
    for row in files.read("calendar_dates.txt", "service_id", "date", "exception_type", optional=True):
        if row["exception_type"] not in ("1", "2"):
            raise row.wrong("exception_type", "is not 1 or 2")
        running = days[row["service_id"]]
        if row["exception_type"] == "1" and _FIRST_DAY <= row.day("date") <= _LAST_DAY:
            running.add(row.day("date"))
        else:
            running.discard(row.day("date"))
    return days
