"""When each service leaves and how long it takes. This is all that differs between the two timings."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..kernels import NEVER, Ints, ints
from ..problem import Service
from .arrays import NO_LANE
from .border_waits import waits_between
from .calendars import TRANSIT, USUAL_TRANSIT, WINDOW_COLUMNS, calendar_of, transit_on, windows_between


class Schedule(NamedTuple):
    """The fields of a `Network` that depend on the timing. They are described there."""

    windows: Ints
    first_window: Ints
    end_window: Ints
    transit: Ints
    least_transit: Ints
    cutoff: Ints
    fixed_border: Ints
    lane: Ints
    lane_wait: NDArray[np.int32]


class _WindowBlock(NamedTuple):
    """The rows of the table of windows that belong to one calendar."""

    first: int
    end: int
    least_transit: int


def timetable_schedule(services: Sequence[Service], first_minute: int, last_minute: int) -> Schedule:
    """The real departures, cut-offs and border waits of this period."""
    windows, blocks = _shared_windows(services, first_minute, last_minute)
    least_transit = ints(
        block.least_transit if service.arrival else service.transit_minutes
        for service, block in zip(services, blocks, strict=True)
    )
    crossings = dict.fromkeys(service.crossing for service in services if service.crossing)
    lanes = {crossing: lane for lane, crossing in enumerate(crossings)}
    lane_waits = [waits_between(crossing, first_minute, last_minute) for crossing in crossings]
    return Schedule(
        windows=windows,
        first_window=ints(block.first for block in blocks),
        end_window=ints(block.end for block in blocks),
        transit=ints(service.transit_minutes for service in services),
        least_transit=least_transit,
        cutoff=ints(service.cutoff_minutes for service in services),
        fixed_border=np.zeros(len(services), np.int64),
        lane=ints(lanes[service.crossing] if service.crossing else NO_LANE for service in services),
        lane_wait=np.array(lane_waits, np.int32).reshape(-1, last_minute - first_minute + 1),
    )


def one_day_schedule(services: Sequence[Service], plan_date: date) -> Schedule:
    """The schedule for day timing, in which each service that runs on the plan date leaves whenever cargo is there.

    The services that run share one endless window, and the others have no window.
    """
    transits = [transit_on(service, plan_date) for service in services]
    transit = ints(minutes or 0 for minutes in transits)
    return Schedule(
        windows=np.array([[-NEVER, NEVER, USUAL_TRANSIT]], np.int64),
        first_window=np.zeros(len(services), np.int64),
        end_window=ints(0 if minutes is None else 1 for minutes in transits),
        transit=transit,
        least_transit=transit,
        cutoff=np.zeros(len(services), np.int64),
        fixed_border=ints(service.crossing.overall_minutes if service.crossing else 0 for service in services),
        lane=np.full(len(services), NO_LANE, np.int64),
        lane_wait=np.empty((0, 1), np.int32),
    )


def _shared_windows(
    services: Sequence[Service], first_minute: int, last_minute: int
) -> tuple[Ints, list[_WindowBlock]]:
    """One table of all the windows in this period, and each service's block of that table.

    Many services keep the same calendar, so each calendar's windows are worked out and stored once.
    """
    tables = [np.empty((0, len(WINDOW_COLUMNS)), np.int64)]
    row_count = 0
    block_of_calendar: dict[tuple[object, ...], _WindowBlock] = {}
    blocks = []
    for service in services:
        calendar = calendar_of(service)
        if calendar not in block_of_calendar:
            windows = windows_between(service, first_minute, last_minute)
            least_transit = int(windows[:, TRANSIT].min(initial=NEVER))
            block_of_calendar[calendar] = _WindowBlock(row_count, row_count + len(windows), least_transit)
            tables.append(windows)
            row_count += len(windows)
        blocks.append(block_of_calendar[calendar])
    return np.ascontiguousarray(np.concatenate(tables)), blocks
