"""What a network holds. Locations, services, states, modes, voyages and lanes are all numbered from zero.

A state is all that matters about how cargo reached a location: the mode, the voyage, whether it may be unloaded,
and the carrier's rules for changing there.

Both timings have the same shape. With day timing, a service that runs has one endless window, no cut-off, and a fixed
border wait.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..kernels import Ints, inlined

NO_VOYAGE = -1
NO_LANE = -1

CHANGE_COLUMNS = ("label", "kind", "minutes")
CHANGE_LABEL, CHANGE_KIND, CHANGE_MINUTES = range(len(CHANGE_COLUMNS))
CHANGE_KINDS = ("aboard", "transfer", "transhipment", "barred")
ABOARD, TRANSFER, TRANSHIPMENT, BARRED = range(len(CHANGE_KINDS))


class Network(NamedTuple):
    """Times are minutes since 1970, and durations are minutes."""

    # The usable services, grouped by the location that they leave and by the one that they reach. Those that leave
    # location n are out_services[out_start[n] : out_start[n + 1]], and likewise for those that come in.
    out_start: Ints
    out_services: Ints
    in_start: Ints
    in_services: Ints
    in_tails: Ints  # The location that each of in_services leaves.

    # By service.
    tail: Ints  # The location that it leaves.
    head: Ints  # The location that it reaches.
    mode: Ints
    voyage: Ints  # Or NO_VOYAGE.
    loading: Ints  # 0 if only cargo that is already aboard may take it.
    state: Ints  # The state that its cargo arrives in.
    cutoff: Ints
    transit: Ints  # Applies where a window has no transit of its own.
    least_transit: Ints  # Over all of its windows.
    first_window: Ints  # It leaves in windows[first_window : end_window].
    end_window: Ints
    fixed_border: Ints  # The border wait with day timing.
    lane: Ints  # The border lane with timetables, or NO_LANE.

    windows: Ints  # Rows of FIRST_MINUTE, LAST_MINUTE and TRANSIT: see `calendars`.

    # By state.
    state_voyage: Ints
    state_unloading: Ints  # 0 if the cargo must stay aboard.

    # Carriers' rules for changing. State n has changes[change_start[n] : change_start[n + 1]], in rows of
    # CHANGE_COLUMNS. Service n has the labels labels[label_start[n] : label_start[n + 1]].
    change_start: Ints
    changes: Ints
    label_start: Ints
    labels: Ints

    # By state and the mode of the next leg.
    transfer_cents: Ints
    transfer_minutes: Ints

    # By lane and minute, counted from first_minute.
    first_minute: int
    lane_wait: NDArray[np.int32]  # The wait on joining the queue at that minute, or CLOSED.
    lane_delay: NDArray[np.int32]  # The least minutes until across, if the truck may join the queue later.

    legs_join_freely: bool  # Whether every leg can follow any other at once and for nothing, in its least transit.


@inlined
def origin_state(network: Network) -> int:
    """The state of cargo that has not moved yet, which is the last of the states."""
    return len(network.state_voyage) - 1
