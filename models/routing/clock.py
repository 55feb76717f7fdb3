"""Turns local calendars into minutes on one time line."""

from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .problem import Crossing, Service

Ints: TypeAlias = Any
"""An array of int64. It is left untyped, as compiled code takes its items for plain integers."""
DAY = 1440
NEVER = 2**60
_EPOCH = date(1970, 1, 1)


def minute_of(moment: datetime) -> int:
    """Minutes since 1970, rounded up."""
    return -int(-moment.timestamp() // 60)


def _minutes(clock: time) -> int:
    return clock.hour * 60 + clock.minute


def _day_number(day: date) -> int:
    return (day - _EPOCH).days


def _instant(zone: tzinfo, day: int, clock: time) -> int:
    """A skipped clock time is read by the offset before the change, and a repeated one is its first occurrence."""
    return minute_of(datetime.combine(_EPOCH + timedelta(day), clock, zone))


@lru_cache(maxsize=1024)
def _midnights(zone: tzinfo, first: int, count: int) -> Ints:
    return np.array([_instant(zone, day, time(0)) for day in range(first, first + count + 1)], dtype=np.int64)


def _instants(zone: tzinfo, first: int, count: int, clock: time) -> Ints:
    """When the clock shows this time on each of `count` days."""
    midnights = _midnights(zone, first, count)
    instants = midnights[:-1] + _minutes(clock)
    for day in np.flatnonzero(np.diff(midnights) != DAY).tolist():
        instants[day] = _instant(zone, first + day, clock)
    return instants


def calendar_of(service: Service) -> tuple[object, ...]:
    """Services that agree on this have the same departures."""
    s = service
    return (s.timezone, s.weekdays, s.departure_time, s.arrival, s.valid_from, s.valid_to, s.holidays)


def departures(service: Service, start: int, end: int) -> Ints:
    """Rows of first minute, last minute and transit, for each window in which the service leaves from start to end.

    The transit is -1 where the service's own applies.
    """
    first = start // DAY - 1
    windows = _windows(service, first, end // DAY + 2 - first)
    return windows[(windows[:, 1] >= start) & (windows[:, 0] <= end)]


def transit_on(service: Service, day: date) -> int | None:
    """The minutes in transit when leaving on this local day, or None if the service does not run."""
    windows = _windows(service, _day_number(day), 1)
    if not len(windows):
        return None
    return int(windows[0, 2]) if service.arrival else service.transit_minutes


def _windows(service: Service, first: int, count: int) -> Ints:
    days = np.arange(first, first + count)
    runs = _on_weekdays(days, service.weekdays)
    runs &= (days >= _day_number(service.valid_from)) & (days <= _day_number(service.valid_to))
    if service.holidays:
        runs &= ~np.isin(days, [_day_number(day) for day in service.holidays])
    if service.departure_time is None:
        edges = np.diff(runs.astype(np.int8), prepend=0, append=0)
        midnights = _midnights(service.timezone, first, count)
        opens, closes = midnights[edges == 1], midnights[edges == -1] - 1
        return np.column_stack([opens, closes, np.full_like(opens, -1)])
    leaves = _instants(service.timezone, first, count, service.departure_time)
    transit = np.full_like(leaves, -1)
    if arrival := service.arrival:
        transit = _instants(arrival.timezone, first + arrival.day_offset, count, arrival.clock) - leaves
        runs &= transit >= 0
    return np.column_stack([leaves, leaves, transit])[runs]


def _on_weekdays(days: Ints, weekdays: frozenset[int]) -> NDArray[np.bool_]:
    return np.array([weekday in weekdays for weekday in range(7)])[(days + 3) % 7]  # 1970 began on a Thursday.


def border_waits(crossing: Crossing, start: int, end: int) -> NDArray[np.int32]:
    """The wait on joining the queue at each minute from start to end, or -1 while the crossing is closed."""
    opens = _minutes(crossing.opens)
    length = (_minutes(crossing.closes) - opens) % DAY or DAY
    week = np.repeat(np.array(crossing.hourly_minutes, dtype=np.int32), 60)
    is_open = np.zeros(7 * DAY, dtype=bool)
    for weekday in crossing.weekdays:
        is_open[(weekday * DAY + opens + np.arange(length)) % (7 * DAY)] = True
    week[~is_open] = -1
    return week[(_local_minutes(crossing.timezone, start, end) + 3 * DAY) % (7 * DAY)]


def _local_minutes(zone: tzinfo, start: int, end: int) -> Ints:
    def offset(minute: int) -> int:
        return (datetime.fromtimestamp(minute * 60, zone).utcoffset() or timedelta()) // timedelta(minutes=1)

    local = np.arange(start, end + 1)
    for low in range(start, end + 1, DAY):
        high = min(low + DAY, end + 1)
        steady = offset(low) == offset(high)
        local[low - start : high - start] += offset(low) if steady else [offset(m) for m in range(low, high)]
    return local
