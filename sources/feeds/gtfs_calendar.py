"""Turns the days of a GTFS service into timetable rows.

GTFS counts from noon minus twelve hours, and past 24:00. Timetables go by the clock on the wall. The two differ only
around a change of the clocks, and those departures get dated rows with a fixed offset.
"""

from collections import Counter
from collections.abc import Iterator, Set
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cache

from ..values.weekdays import DAYS

HEADERS = ("weekdays", "valid_from", "valid_to", "departure_date", "departure_time", "timezone")
Cells = tuple[str, ...]


class ServiceDays:
    def __init__(self, days: Set[date], zone: tzinfo, zone_name: str) -> None:
        self.days, self.zone, self.zone_name = days, zone, zone_name
        self.near_a_change = [day for day in sorted(days) if self._offset(day, -1) != self._offset(day, 3)]
        self.rows = cache(self._rows)
        self.patterns = cache(self._patterns)

    def _offset(self, day: date, later: int) -> timedelta | None:
        return datetime.combine(day + timedelta(later), time(12), self.zone).utcoffset()

    def _rows(self, minute: int) -> list[Cells]:
        """The cells under HEADERS for a departure at this minute of each service day."""
        shift, clock = minute // 1440, time(*divmod(minute % 1440, 60))
        odd = {}
        for day in self.near_a_change:
            moment = datetime.combine(day, time(12), self.zone).astimezone(UTC) + timedelta(minutes=minute - 720)
            if moment.timestamp() != datetime.combine(day + timedelta(shift), clock, self.zone).timestamp():
                odd[day] = ("", "", "", *moment.astimezone(self.zone).strftime("%Y-%m-%d %H:%M UTC%z").split())
        usual = self.patterns(shift, frozenset(odd))
        return [*((*pattern, f"{clock:%H:%M}", self.zone_name) for pattern in usual), *odd.values()]

    def _patterns(self, shift: int, without: frozenset[date]) -> list[Cells]:
        return list(_weekly({day + timedelta(shift) for day in self.days - without}))


def _weekly(days: set[date]) -> Iterator[Cells]:
    """Unbroken runs of the usual weekdays, and single dates for the rest."""
    if not days:
        return
    first = min(days)
    span = [first + timedelta(n) for n in range((max(days) - first).days + 1)]
    running, possible = Counter(day.weekday() for day in days), Counter(day.weekday() for day in span)
    usual = [weekday for weekday in sorted(running) if 2 * running[weekday] >= possible[weekday]]
    runs: list[list[date]] = [[]]
    for day in span:
        if day.weekday() not in usual:
            runs[:0] = [[day]] if day in days else []
        elif day in days:
            runs[-1].append(day)
        elif runs[-1]:
            runs.append([])
    for run in sorted(filter(None, runs)):
        if len(run) == 1:
            yield "", "", "", str(run[0])
        else:
            yield " ".join(DAYS[weekday] for weekday in usual), str(run[0]), str(run[-1]), ""
