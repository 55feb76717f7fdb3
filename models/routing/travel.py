"""How cargo moves along one leg, and along a chain, when it takes the first departure that it can."""

from typing import NamedTuple

import numpy as np

from .found_chains import CHAIN, QUERY, SERVICE
from .kernels import NEVER, Ints, inlined, kernel, lean_kernel
from .network.arrays import (
    ABOARD,
    BARRED,
    CHANGE_KIND,
    CHANGE_LABEL,
    CHANGE_MINUTES,
    NO_LANE,
    NO_VOYAGE,
    TRANSFER,
    TRANSHIPMENT,
    Network,
    origin_state,
)
from .network.calendars import FIRST_MINUTE, LAST_MINUTE, TRANSIT, USUAL_TRANSIT
from .queries import READY

ITINERARY_COLUMNS = ("departs", "border_minutes", "arrives", "wait_minutes", "transfer_cents")
DEPARTS, BORDER_MINUTES, ARRIVES, WAIT_MINUTES, TRANSFER_CENTS = range(len(ITINERARY_COLUMNS))

CANNOT_BOARD = -1


class Boarding(NamedTuple):
    """What it takes to get from an arrival to the next departure. Both are CANNOT_BOARD if that is impossible."""

    cents: int
    minutes: int


class _Change(NamedTuple):
    """One of CHANGE_KINDS, with the minutes that a carrier asks for it."""

    kind: int
    minutes: int


class Ride(NamedTuple):
    """The times of one leg. It `arrives` NEVER if the service no longer leaves, or its border is beyond the network."""

    departs: int
    border_minutes: int
    arrives: int


@lean_kernel
def connect(network: Network, state: int, service: int) -> Boarding:
    """The cents and minutes from arriving in a state to being able to leave on a service.

    Cargo that stays aboard needs neither. Other cargo must be unloaded and loaded, pays for the transfer, and waits
    out the handling time and the cut-off, or the carrier's least time for the change if that is longer.
    """
    change = _change(network, state, service)
    if change.kind == ABOARD:
        return Boarding(0, 0)
    if change.kind == BARRED or not (network.state_unloading[state] and network.loading[service]):
        return Boarding(CANNOT_BOARD, CANNOT_BOARD)
    mode = network.mode[service]
    handling_minutes = network.transfer_minutes[state, mode]
    cutoff_minutes = network.cutoff[service]
    if change.kind == TRANSHIPMENT:
        minutes = handling_minutes + min(cutoff_minutes, change.minutes)
    else:
        minutes = max(handling_minutes + cutoff_minutes, change.minutes)
    return Boarding(network.transfer_cents[state, mode], minutes)


@inlined
def _change(network: Network, state: int, service: int) -> _Change:
    """The first of the state's rules that names a label of the service. With none, cargo stays aboard its voyage."""
    for rule in range(network.change_start[state], network.change_start[state + 1]):
        for place in range(network.label_start[service], network.label_start[service + 1]):
            if network.labels[place] == network.changes[rule, CHANGE_LABEL]:
                return _Change(network.changes[rule, CHANGE_KIND], network.changes[rule, CHANGE_MINUTES])
    voyage = network.voyage[service]
    if voyage != NO_VOYAGE and voyage == network.state_voyage[state]:
        return _Change(ABOARD, 0)
    return _Change(TRANSFER, 0)


@lean_kernel
def ride(network: Network, service: int, earliest: int) -> Ride:
    """The times of the service's first departure at or after the minute `earliest`."""
    border_minutes = network.fixed_border[service]
    window = _first_window_still_open(network, service, earliest)
    if window == network.end_window[service]:
        return Ride(NEVER, border_minutes, NEVER)

    departs = max(earliest, network.windows[window, FIRST_MINUTE])
    lane = network.lane[service]
    if lane != NO_LANE:
        minute = departs - network.first_minute
        if minute >= network.lane_delay.shape[1]:
            return Ride(departs, border_minutes, NEVER)
        border_minutes = network.lane_delay[lane, minute]

    transit = network.windows[window, TRANSIT]
    if transit == USUAL_TRANSIT:
        transit = network.transit[service]
    return Ride(departs, border_minutes, departs + border_minutes + transit)


@inlined
def _first_window_still_open(network: Network, service: int, minute: int) -> int:
    """The service's first window that has not closed before this minute, by bisection, or else its `end_window`."""
    low = network.first_window[service]
    high = network.end_window[service]
    while low < high:
        middle = (low + high) >> 1
        if network.windows[middle, LAST_MINUTE] < minute:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def itineraries(network: Network, queries: Ints, legs: Ints) -> Ints:
    """A row of ITINERARY_COLUMNS for each leg of a table of legs.

    The methods return only the services of a chain, so its times and transfers are found by travelling it once more.
    """
    rows = np.empty((len(legs), len(ITINERARY_COLUMNS)), np.int64)
    state = 0
    now = 0
    for leg in range(len(legs)):
        query = legs[leg, QUERY]
        service = legs[leg, SERVICE]
        if _starts_a_chain(legs, leg):
            state = origin_state(network)
            now = queries[query, READY]
        boarding = connect(network, state, service)
        times = ride(network, service, now + boarding.minutes)
        rows[leg, DEPARTS] = times.departs
        rows[leg, BORDER_MINUTES] = times.border_minutes
        rows[leg, ARRIVES] = times.arrives
        rows[leg, WAIT_MINUTES] = times.departs - now
        rows[leg, TRANSFER_CENTS] = boarding.cents
        state = network.state[service]
        now = times.arrives
    return rows


@inlined
def _starts_a_chain(legs: Ints, leg: int) -> bool:
    return leg == 0 or legs[leg, QUERY] != legs[leg - 1, QUERY] or legs[leg, CHAIN] != legs[leg - 1, CHAIN]
