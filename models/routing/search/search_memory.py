"""The memory that a search works in. A thread keeps one for all its queries, as fresh pages are slow to touch."""

from typing import NamedTuple

import numpy as np

from ..kernels import NEVER, Ints, Record, Records, new_record, record_type
from ..network import Network
from ..queries import QUERY_COLUMNS
from .label_queue import LabelQueue, allocate_queue
from .labels import Labels, allocate_labels
from .lower_bounds import LowerBounds, allocate_bounds

FIRST_BUDGET = 40
"""The labels that a search may make at first, for each service. Compiled code cannot read the clock, so it counts."""
MAX_BUDGET = 16_000_000
"""The most labels that a search may ever make. They take about a gigabyte."""

NOT_VISITED = -1
"""The location of a state that the search has not come to yet."""

# What the search knows about a state. It is one record so that it comes into the cache together.
_STATE = record_type(
    "location",
    "cents_to_go",  # The lower bounds from the state's location to the destination.
    "minutes_to_go",
    "settled_minutes_bound",  # The bound on minutes of the last label that was settled here, which is the least.
    "queued_cents_bound",  # The bound on cents, and the minutes so far, of the last label that was queued here.
    "queued_minutes",
)
_PROGRESS = record_type(
    "chains_found",
    "minutes_to_beat",  # A further chain is of use only if it takes fewer minutes than this.
    "least_minutes",  # No chain can take fewer minutes than this.
)


class SearchMemory(NamedTuple):
    query: Ints  # The query that is being searched, or was searched last.
    prices: Ints  # By service: the price of the query's shipment.
    cents_bounds: LowerBounds
    minutes_bounds: LowerBounds
    states: Records
    labels: Labels
    queue: LabelQueue
    final_labels: Ints  # The last label of each efficient chain that has been found, cheapest first.
    progress: Record


def first_budget(network: Network) -> int:
    """The number of labels that a query may make at its first try. Nearly all queries need no more."""
    return min(FIRST_BUDGET * (len(network.tail) + 1), MAX_BUDGET)


def allocate_memory(network: Network, budget: int) -> SearchMemory:
    """Memory for searches that make up to `budget` labels.

    It starts with a query that matches no real one, so that the first real query reuses no prices and no bounds.
    """
    return SearchMemory(
        query=np.full(QUERY_COLUMNS, -NEVER, np.int64),
        prices=np.empty(len(network.tail), np.int64),
        cents_bounds=allocate_bounds(network),
        minutes_bounds=allocate_bounds(network),
        states=np.empty(len(network.state_voyage), _STATE),
        labels=allocate_labels(budget),
        queue=allocate_queue(budget, bucket_count=len(network.in_start)),
        final_labels=np.empty(budget, np.int64),
        progress=new_record(_PROGRESS),
    )
