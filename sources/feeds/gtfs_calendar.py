"""Turns the days on which a GTFS service runs into the weekdays and dates of timetable rows.

GTFS counts a day's times from noon minus twelve hours, and on past 24:00. Timetables go by the clock on the wall. The
two differ only around a change of the clocks, and those departures get dated rows with a fixed offset from UTC.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from itertools import groupby
from typing import NamedTuple

from ...workspace.zones import zone
from ..values.times import MINUTES_PER_DAY
from ..values.weekdays import DAYS
from .gtfs_files import FeedFiles, Record

_WEEKDAY_COLUMNS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_ADDED = "1"
_DAY_REMOVED = "2"

# Feeds write "for ever" as the year 9999. Days are listed one by one, so they are kept to this span.
_FIRST_DAY = date(1970, 1, 1)
_LAST_DAY = date(2099, 12, 31)

_NOON = time(12)
_LONGEST_TRIP = timedelta(days=3)
"""A change of the clocks this long after a service day is still looked for, as a trip may run on for days."""


class Departures(NamedTuple):
    """The cells of a timetable row that say when a leg leaves: weekly, or on one date. The fields are the headers."""

    weekdays: str = ""
    valid_from: str = ""
    valid_to: str = ""
    departure_date: str = ""
    departure_time: str = ""
    timezone: str = ""


def read_service_days(files: FeedFiles) -> dict[str, set[date]]:
    """Returns the days on which each service runs: its weekly calendar, with single days added and removed."""
    days_by_service: dict[str, set[date]] = defaultdict(set)
    for calendar in files.read(
        "calendar.txt", "service_id", "start_date", "end_date", *_WEEKDAY_COLUMNS, optional=True
    ):
        days_by_service[calendar["service_id"]] |= _days_of_weekly_calendar(calendar)

    for exception in files.read("calendar_dates.txt", "service_id", "date", "exception_type", optional=True):
        if exception["exception_type"] not in (_DAY_ADDED, _DAY_REMOVED):
            raise exception.error("exception_type", "is not 1 or 2")
        day = exception.day("date")
        service_days = days_by_service[exception["service_id"]]
        if exception["exception_type"] == _DAY_ADDED and _FIRST_DAY <= day <= _LAST_DAY:
            service_days.add(day)
        else:
            service_days.discard(day)
    return days_by_service


def _days_of_weekly_calendar(calendar: Record) -> set[date]:
    """Returns the days between a calendar row's two dates whose weekday it marks with 1."""
    for column in _WEEKDAY_COLUMNS:
        if calendar[column] not in ("0", "1"):
            raise calendar.error(column, "is not 0 or 1")
    first_day = max(calendar.day("start_date"), _FIRST_DAY)
    last_day = min(calendar.day("end_date"), _LAST_DAY)
    return {day for day in _every_day(first_day, last_day) if calendar[_WEEKDAY_COLUMNS[day.weekday()]] == "1"}


def _every_day(first_day: date, last_day: date) -> list[date]:
    day_count = (last_day - first_day).days + 1
    return [first_day + timedelta(days=offset) for offset in range(day_count)]


class ServiceCalendar:
    """The days of one service. Its answers are cached, because many trips and stops share a service and a minute."""

    def __init__(self, days: Set[date], zone_name: str) -> None:
        self._days = days
        self._zone_name = zone_name
        self._zone = zone(zone_name)
        self._days_near_a_clock_change = [day for day in sorted(days) if self._clocks_change_near(day)]
        self.departures = cache(self._departures)
        self._cached_patterns = cache(self._patterns)

    def _departures(self, service_minute: int) -> list[Departures]:
        """Returns the timetable cells that together give a departure at this minute of every service day."""
        days_later, minute_of_day = divmod(service_minute, MINUTES_PER_DAY)
        clock = time(*divmod(minute_of_day, 60))

        shifted_by_clock_change = {}
        for day in self._days_near_a_clock_change:
            departs = self._instant(day, service_minute)
            by_wall_clock = datetime.combine(day + timedelta(days=days_later), clock, self._zone)
            if departs.timestamp() != by_wall_clock.timestamp():
                shifted_by_clock_change[day] = _departure_with_fixed_offset(departs.astimezone(self._zone))

        patterns = self._cached_patterns(days_later, frozenset(shifted_by_clock_change))
        usual = [pattern._replace(departure_time=f"{clock:%H:%M}", timezone=self._zone_name) for pattern in patterns]
        return [*usual, *shifted_by_clock_change.values()]

    def _patterns(self, days_later: int, days_left_out: frozenset[date]) -> list[Departures]:
        """Returns the weekly patterns of a departure that is some calendar days after its service day."""
        departure_days = {day + timedelta(days=days_later) for day in self._days - days_left_out}
        return list(_weekly_patterns(departure_days))

    def _instant(self, day: date, service_minute: int) -> datetime:
        """Returns the moment that GTFS means by a minute of a service day, which it counts from noon less 12 hours."""
        noon = datetime.combine(day, _NOON, self._zone).astimezone(UTC)
        return noon - timedelta(hours=12) + timedelta(minutes=service_minute)

    def _clocks_change_near(self, day: date) -> bool:
        """Says whether the offset from UTC changes between the day before and the end of this day's longest trip."""
        noon_before = datetime.combine(day - timedelta(days=1), _NOON, self._zone)
        noon_after = datetime.combine(day + _LONGEST_TRIP, _NOON, self._zone)
        return noon_before.utcoffset() != noon_after.utcoffset()


def _departure_with_fixed_offset(departs: datetime) -> Departures:
    """Returns one dated departure. An offset from UTC names its instant even in the hour that the clocks repeat."""
    return Departures(
        departure_date=f"{departs:%Y-%m-%d}", departure_time=f"{departs:%H:%M}", timezone=f"{departs:UTC%z}"
    )


def _weekly_patterns(days: set[date]) -> Iterator[Departures]:
    """Yields a few rows that cover exactly these days: unbroken runs of the usual weekdays, and dates for the rest."""
    if not days:
        return
    span = _every_day(min(days), max(days))
    usual_weekdays = _usual_weekdays(days, span)
    runs = _unbroken_runs(days, [day for day in span if day.weekday() in usual_weekdays])
    extra_days = [[day] for day in days if day.weekday() not in usual_weekdays]

    weekdays = " ".join(DAYS[weekday] for weekday in usual_weekdays)
    for run in sorted(runs + extra_days):
        if len(run) == 1:
            yield Departures(departure_date=str(run[0]))
        else:
            yield Departures(weekdays, valid_from=str(run[0]), valid_to=str(run[-1]))


def _usual_weekdays(days: set[date], span: list[date]) -> list[int]:
    """Returns the weekdays on which the service runs in at least half of the weeks of its span."""
    times_run = Counter(day.weekday() for day in days)
    times_possible = Counter(day.weekday() for day in span)
    return [weekday for weekday in sorted(times_run) if times_run[weekday] >= times_possible[weekday] / 2]


def _unbroken_runs(days: set[date], expected_days: list[date]) -> list[list[date]]:
    """Returns the stretches of the expected days on which the service runs. A missed day ends a stretch."""
    stretches = groupby(expected_days, key=lambda day: day in days)
    return [list(stretch) for service_runs, stretch in stretches if service_runs]
