"""Turns a crossing's weekly pattern of waits and opening hours into a wait for each minute since 1970."""

from datetime import datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from ..kernels import NEVER, Ints
from ..problem import Crossing
from .calendars import MINUTES_IN_A_DAY, WEEKDAY_OF_DAY_ZERO, minutes_after_midnight

CLOSED = -1
"""The wait at a minute when no truck can join the queue."""
_MINUTES_IN_A_WEEK = 7 * MINUTES_IN_A_DAY
_ENDLESS_DELAY = np.iinfo(np.int32).max
"""The delay at a crossing that does not open again. It is longer than any journey may take."""


def waits_between(crossing: Crossing, first_minute: int, last_minute: int) -> NDArray[np.int32]:
    """The wait on joining the queue at each minute of this period, or CLOSED."""
    local_minutes = _local_minutes(crossing.timezone, first_minute, last_minute)
    minutes_since_monday = (local_minutes + WEEKDAY_OF_DAY_ZERO * MINUTES_IN_A_DAY) % _MINUTES_IN_A_WEEK
    return _weekly_waits(crossing)[minutes_since_monday]


def least_delays(lane_waits: NDArray[np.int32]) -> NDArray[np.int32]:
    """For each lane and minute, the least time until a truck that is there at that minute is across.

    The truck may hold back until the crossing opens, or until the queue is shorter. So a truck that comes later is
    never across sooner, which the search relies on.
    """
    delays = np.empty_like(lane_waits)
    minutes = np.arange(lane_waits.shape[1])
    for lane, waits in enumerate(lane_waits):
        across_if_joining_now = np.where(waits == CLOSED, NEVER, minutes + waits)
        soonest_across = np.minimum.accumulate(across_if_joining_now[::-1])[::-1]
        delays[lane] = np.minimum(soonest_across - minutes, _ENDLESS_DELAY)
    return delays


def _weekly_waits(crossing: Crossing) -> NDArray[np.int32]:
    """The wait at each local minute of the week from Monday 00:00, or CLOSED."""
    opens = minutes_after_midnight(crossing.opens)
    open_minutes = (minutes_after_midnight(crossing.closes) - opens) % MINUTES_IN_A_DAY
    if open_minutes == 0:  # A crossing that closes when it opens is open round the clock.
        open_minutes = MINUTES_IN_A_DAY

    is_open = np.zeros(_MINUTES_IN_A_WEEK, dtype=bool)
    for weekday in crossing.weekdays:
        opening_hours = weekday * MINUTES_IN_A_DAY + opens + np.arange(open_minutes)
        is_open[opening_hours % _MINUTES_IN_A_WEEK] = True

    waits = np.repeat(np.array(crossing.hourly_minutes, dtype=np.int32), 60)
    waits[~is_open] = CLOSED
    return waits


def _local_minutes(zone: tzinfo, first_minute: int, last_minute: int) -> Ints:
    """Each minute of this period as the zone's clocks show it.

    Looking up an offset from UTC is slow, so it is done minute by minute only on the days when the offset changes.
    """
    local_minutes = np.arange(first_minute, last_minute + 1)
    for day_start in range(first_minute, last_minute + 1, MINUTES_IN_A_DAY):
        day_end = min(day_start + MINUTES_IN_A_DAY, last_minute + 1)
        day = slice(day_start - first_minute, day_end - first_minute)
        offset = _utc_offset(zone, day_start)
        if offset == _utc_offset(zone, day_end):
            local_minutes[day] += offset
        else:
            local_minutes[day] += [_utc_offset(zone, minute) for minute in range(day_start, day_end)]
    return local_minutes


def _utc_offset(zone: tzinfo, minute: int) -> int:
    """How many minutes the zone's clocks are ahead of UTC at this minute."""
    offset = datetime.fromtimestamp(minute * 60, zone).utcoffset() or timedelta()
    return offset // timedelta(minutes=1)
