"""The windows among which the model chooses: when a service may leave, and when its truck may join a border queue."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..network import Network
from ..network.arrays import NO_LANE
from ..network.border_waits import CLOSED
from ..network.calendars import FIRST_MINUTE, LAST_MINUTE, USUAL_TRANSIT
from ..travel import ride
from .connections import Connections


class Period(NamedTuple):
    """Both ends are included, and are minutes since 1970."""

    first: int
    last: int


class Window(NamedTuple):
    """Something that starts at any minute from `first` to `last` takes `minutes`."""

    first: int
    last: int
    minutes: int


def departure_period(network: Network, connections: Connections, service: int, deadline: int) -> Period:
    """The earliest and the latest departure that cargo could take on this service, over all its connections."""
    onto_service = connections.service == service
    earliest_boarding = (connections.earliest + connections.delay)[onto_service].min()
    latest_boarding = (connections.latest + connections.delay)[onto_service].max()
    first = ride(network, service, int(earliest_boarding)).departs
    last = ride(network, service, int(latest_boarding)).departs
    return Period(first, min(last, deadline))


def departure_windows(network: Network, service: int, period: Period) -> list[Window]:
    """The service's windows, cut down to the period. Each takes its transit, and any fixed wait at a border."""
    timetable = network.windows[network.first_window[service] : network.end_window[service]]
    overlaps = (timetable[:, LAST_MINUTE] >= period.first) & (timetable[:, FIRST_MINUTE] <= period.last)
    windows = []
    for first, last, transit in timetable[overlaps].tolist():
        if transit == USUAL_TRANSIT:
            transit = network.transit[service]
        minutes = transit + network.fixed_border[service]
        windows.append(Window(max(first, period.first), min(last, period.last), minutes))
    return windows


def border_windows(network: Network, service: int, departures: Period, deadline: int) -> list[Window]:
    """The spells in which the service's truck can join the border queue, each with the one wait that holds in it.

    No truck need join later than the last departure's truck would be across. A service that crosses no border has one
    window with no wait.
    """
    lane = network.lane[service]
    if lane == NO_LANE:
        return [Window(departures.first, departures.last, 0)]
    last_delay = int(network.lane_delay[lane, departures.last - network.first_minute])
    last_joining = min(departures.last + last_delay, deadline)
    waits = network.lane_wait[lane, departures.first - network.first_minute : last_joining - network.first_minute + 1]
    wait_changes = np.flatnonzero(np.diff(waits)) + 1
    windows = []
    for start, end in pairwise([0, *wait_changes.tolist(), len(waits)]):
        if start < end and waits[start] != CLOSED:
            windows.append(Window(departures.first + start, departures.first + end - 1, waits[start]))
    return windows
