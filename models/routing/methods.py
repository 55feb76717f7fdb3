"""Runs either method over many queries."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ..solving.process import SolverError, stream
from .clock import Ints
from .network import Network
from .pricing import Rates, prices_of
from .problem import Settings
from .room import first_budget, room_for
from .search import frontier, frontiers
from .travel import LOAD

_QUERIES_IN_A_BATCH, _BATCHES_FOR_A_CORE = 256, 16


@dataclass(frozen=True)
class Found:
    chains: Ints
    """Rows of query, chain and service."""
    complete: list[bool]
    seconds: list[float]
    errors: dict[int, str]


def by_search(net: Network, rates: Rates, queries: Ints, settings: Settings) -> Found:
    frontiers(net, rates, queries[:0], room_for(net, 1))  # Loading the kernel is no part of a solve's time.
    complete, seconds = [True] * len(queries), [0.0] * len(queries)

    size = max(1, min(_QUERIES_IN_A_BATCH, len(queries) // (_BATCHES_FOR_A_CORE * (os.cpu_count() or 1))))

    mine = threading.local()

    def batch(first: int) -> Ints:
        started, mine.room = time.perf_counter(), getattr(mine, "room", None) or room_for(net, first_budget(net))
        chains, finished = frontiers(net, rates, queries[first : first + size], mine.room)
        seconds[first : first + len(finished)] = [(time.perf_counter() - started) / len(finished)] * len(finished)
        chains = chains[finished[chains[:, 0]] == 1]
        chains[:, 0] += first
        return np.concatenate([chains, *map(alone, (first + np.flatnonzero(finished == 0)).tolist())])

    def alone(number: int) -> Ints:
        started, query = time.perf_counter(), queries[number]
        legs, complete[number] = frontier(net, prices_of(rates, query[LOAD:]), query, settings.time_limit_seconds)
        seconds[number] += time.perf_counter() - started
        return np.column_stack([np.full(len(legs), number), legs])

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        chains = np.concatenate(list(pool.map(batch, range(0, len(queries), size))))
    return Found(chains, complete, seconds, {})


def by_milp(net: Network, rates: Rates, queries: Ints, settings: Settings) -> Found:
    legs, complete, seconds, errors = [], [False] * len(queries), [], {}
    for number, query in enumerate(queries):
        started = time.perf_counter()
        arguments = (net, prices_of(rates, query[LOAD:]), query, settings.solver, settings.time_limit_seconds)
        try:
            for chain, services in enumerate(stream(f"{__package__}.epsilon:sweep", arguments, arguments[-1])):
                complete[number] = services is None
                legs += [(number, chain, service) for service in services or ()]
        except SolverError as error:
            errors[number] = f"the solver failed: {error}"
        seconds.append(time.perf_counter() - started)
    return Found(np.array(legs, np.int64).reshape(-1, 3), complete, seconds, errors)
