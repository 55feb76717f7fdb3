"""The memory that a search works in. A thread keeps its own for all its queries, as fresh pages are slow to touch."""

from typing import NamedTuple

import numpy as np

from .bounds import Bounds, room_for_bounds
from .clock import NEVER, Ints
from .network import Network
from .travel import LOAD

FIRST_BUDGET = 40
"""Labels for each service that a search may queue at first. Compiled code cannot read the clock, so it counts."""
MAX_BUDGET = 16_000_000
"""At most about a gigabyte."""


class Room(NamedTuple):
    query: Ints
    prices: Ints
    cents_left: Bounds
    minutes_left: Bounds
    states: Ints
    buckets: Ints
    labels: Ints
    heap: Ints
    ends: Ints


def first_budget(net: Network) -> int:
    return min(FIRST_BUDGET * (len(net.tail) + 1), MAX_BUDGET)


def room_for(net: Network, budget: int) -> Room:
    shapes = ((len(net.state_voyage), 6), len(net.in_start), (budget, 6), (budget + 1, 2), budget)
    return Room(
        np.full(LOAD + 4, -NEVER, np.int64),
        np.empty(len(net.tail), np.int64),
        room_for_bounds(net),
        room_for_bounds(net),
        *(np.empty(shape, np.int64) for shape in shapes),
    )
