"""Turns the local calendars of services into windows of departure, in minutes since 1970.

A window is a row of FIRST_MINUTE, LAST_MINUTE and TRANSIT. A timetabled departure is a window of one minute. An
on-demand service has one window for each unbroken run of days on which it operates.
"""

from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..kernels import Ints
from ..problem import Service

MINUTES_IN_A_DAY = 1440
WEEKDAY_OF_DAY_ZERO = 3
"""Days are numbered from 1 January 1970, which was a Thursday."""
_DAY_ZERO = date(1970, 1, 1)

WINDOW_COLUMNS = FIRST_MINUTE, LAST_MINUTE, TRANSIT = range(3)
USUAL_TRANSIT = -1
"""The TRANSIT of a window in which the service takes its `transit_minutes`."""


def minute_of(moment: datetime) -> int:
    """Minutes since 1970, rounded up."""
    return -int(-moment.timestamp() // 60)


def minutes_after_midnight(clock: time) -> int:
    return clock.hour * 60 + clock.minute


def calendar_of(service: Service) -> tuple[object, ...]:
    """Everything that decides a service's windows. Services with equal calendars can share one set of windows."""
    return (
        service.timezone,
        service.weekdays,
        service.departure_time,
        service.arrival,
        service.valid_from,
        service.valid_to,
        service.holidays,
    )


def windows_between(service: Service, first_minute: int, last_minute: int) -> Ints:
    """The service's windows that overlap this period.

    A local day can begin before or after the day in UTC, so one more day is looked at on each side.
    """
    first_day = first_minute // MINUTES_IN_A_DAY - 1
    last_day = last_minute // MINUTES_IN_A_DAY + 1
    windows = _windows_on_days(service, first_day, last_day - first_day + 1)
    overlaps = (windows[:, LAST_MINUTE] >= first_minute) & (windows[:, FIRST_MINUTE] <= last_minute)
    return windows[overlaps]


def transit_on(service: Service, day: date) -> int | None:
    """The minutes in transit when leaving on this local day, or None if the service does not run."""
    windows = _windows_on_days(service, _day_number(day), 1)
    if len(windows) == 0:
        return None
    if service.arrival:
        return int(windows[0, TRANSIT])
    return service.transit_minutes


def _windows_on_days(service: Service, first_day: int, day_count: int) -> Ints:
    """The service's windows on this run of local days, from the earliest to the latest."""
    runs = _runs_on(service, np.arange(first_day, first_day + day_count))
    if service.departure_time is None:
        return _on_demand_windows(service.timezone, first_day, runs)

    departures = _daily_minutes(service.timezone, first_day, day_count, service.departure_time)
    transit = np.full_like(departures, USUAL_TRANSIT)
    arrival = service.arrival
    if arrival:
        arrivals = _daily_minutes(arrival.timezone, first_day + arrival.day_offset, day_count, arrival.clock)
        transit = arrivals - departures
        runs &= transit >= 0  # A change of the clocks can put an arrival before its departure.
    return np.column_stack([departures, departures, transit])[runs]


def _runs_on(service: Service, days: Ints) -> NDArray[np.bool_]:
    """Whether the service operates on each of these local days, by its weekdays, validity and holidays."""
    runs_on_weekday = np.array([weekday in service.weekdays for weekday in range(7)])
    runs = runs_on_weekday[(days + WEEKDAY_OF_DAY_ZERO) % 7]
    runs &= days >= _day_number(service.valid_from)
    runs &= days <= _day_number(service.valid_to)
    if service.holidays:
        runs &= ~np.isin(days, [_day_number(day) for day in service.holidays])
    return runs


def _on_demand_windows(zone: tzinfo, first_day: int, runs: NDArray[np.bool_]) -> Ints:
    """A window for each unbroken run of operating days, from its first midnight to the minute before its last."""
    midnights = _midnights(zone, first_day, len(runs))
    change = np.diff(runs.astype(np.int8), prepend=0, append=0)
    opens = midnights[change == 1]
    closes = midnights[change == -1] - 1
    return np.column_stack([opens, closes, np.full_like(opens, USUAL_TRANSIT)])


def _daily_minutes(zone: tzinfo, first_day: int, day_count: int, clock: time) -> Ints:
    """The minute at which the local clock shows this time, on each of a run of days.

    That is a fixed time after midnight, except on the days when the clocks change, which are looked up one by one.
    """
    midnights = _midnights(zone, first_day, day_count)
    minutes = midnights[:-1] + minutes_after_midnight(clock)
    days_of_clock_changes = np.flatnonzero(np.diff(midnights) != MINUTES_IN_A_DAY)
    for day in days_of_clock_changes.tolist():
        minutes[day] = _minute_at(zone, first_day + day, clock)
    return minutes


@lru_cache(maxsize=1024)
def _midnights(zone: tzinfo, first_day: int, day_count: int) -> Ints:
    """The minute at which each of a run of local days begins, and then the minute at which the last one ends."""
    days = range(first_day, first_day + day_count + 1)
    return np.array([_minute_at(zone, day, time(0)) for day in days], dtype=np.int64)


def _minute_at(zone: tzinfo, day: int, clock: time) -> int:
    """The minute at which the local clock shows this time on this day.

    A time that the clocks skip is read by the offset before the change, and a repeated time is its first occurrence.
    """
    return minute_of(datetime.combine(_DAY_ZERO + timedelta(day), clock, zone))


def _day_number(day: date) -> int:
    return (day - _DAY_ZERO).days
