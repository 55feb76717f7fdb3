"""Shares a group of queries out among threads, in batches. The kernels release the GIL, so the threads run at once."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ..found_chains import QUERY, FoundChains
from ..kernels import Ints
from ..network import Network
from ..pricing import Rates, prices_of
from ..problem import Settings
from .frontiers import search_batch, search_within_time
from .search_memory import SearchMemory, allocate_memory, first_budget

_THREADS = os.cpu_count() or 1
_MOST_QUERIES_IN_A_BATCH = 256
"""This many make the cost of a call from Python negligible."""
_BATCHES_FOR_A_THREAD = 16
"""Each thread gets about this many batches or more, so that the threads finish at about the same time."""


def by_search(network: Network, rates: Rates, queries: Ints, settings: Settings) -> FoundChains:
    """The efficient chains of each query, found by the bi-objective A* on all cores."""
    no_queries = queries[:0]
    search_batch(network, rates, no_queries, allocate_memory(network, 1))  # Loading the kernel must not be timed.

    even_share = len(queries) // (_BATCHES_FOR_A_THREAD * _THREADS)
    batch_size = max(1, min(even_share, _MOST_QUERIES_IN_A_BATCH))
    batches = [slice(first, first + batch_size) for first in range(0, len(queries), batch_size)]
    searcher = _Searcher(network, rates, queries, settings.time_limit_seconds)
    with ThreadPoolExecutor(_THREADS) as pool:
        legs = np.concatenate(list(pool.map(searcher.legs_of_batch, batches)))
    return FoundChains(legs=legs, complete=searcher.complete, seconds=searcher.seconds, errors={})


class _Searcher:
    """Searches batches of queries from any thread, and notes each query's time and whether it is complete."""

    def __init__(self, network: Network, rates: Rates, queries: Ints, time_limit_seconds: float) -> None:
        self.network = network
        self.rates = rates
        self.queries = queries
        self.time_limit_seconds = time_limit_seconds
        self.complete = [True] * len(queries)
        self.seconds = [0.0] * len(queries)
        self._per_thread = threading.local()

    def legs_of_batch(self, batch: slice) -> Ints:
        """The table of legs for a batch of queries, which share the batch's time equally.

        The few queries that outgrow the first budget of labels are searched again, one by one, against the clock.
        """
        started = time.perf_counter()
        legs, finished = search_batch(self.network, self.rates, self.queries[batch], self._memory_of_thread())
        seconds_each = (time.perf_counter() - started) / len(finished)
        self.seconds[batch] = [seconds_each] * len(finished)

        finished_legs = legs[finished[legs[:, QUERY]]]
        finished_legs[:, QUERY] += batch.start
        unfinished = batch.start + np.flatnonzero(~finished)
        retried_legs = [self._legs_of_large_query(number) for number in unfinished.tolist()]
        return np.concatenate([finished_legs, *retried_legs])

    def _legs_of_large_query(self, number: int) -> Ints:
        """The table of legs for a query that outgrew its first budget, as far as the time limit allows."""
        started = time.perf_counter()
        query = self.queries[number]
        prices = prices_of(self.rates, query)
        legs, is_complete = search_within_time(self.network, prices, query, self.time_limit_seconds)
        legs[:, QUERY] = number
        self.complete[number] = is_complete
        self.seconds[number] += time.perf_counter() - started
        return legs

    def _memory_of_thread(self) -> SearchMemory:
        """The calling thread's search memory, which is allocated for its first batch and kept for the others."""
        if not hasattr(self._per_thread, "memory"):
            self._per_thread.memory = allocate_memory(self.network, first_budget(self.network))
        return self._per_thread.memory
