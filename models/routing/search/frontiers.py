"""Runs the search for a batch of queries within a budget of labels, or for one query within a time limit."""

import time

import numpy as np

from ..found_chains import CHAIN, LEG_COLUMNS, QUERY, SERVICE
from ..kernels import Ints, Records, inlined, kernel
from ..network import Network
from ..pricing import Rates, no_last_prices, price_services
from ..queries import DESTINATION, ORIGIN, SHIPMENT
from .label_setting import find_efficient_chains
from .labels import ORIGIN_LABEL, Labels, count_legs
from .lower_bounds import restart
from .search_memory import MAX_BUDGET, SearchMemory, allocate_memory, first_budget

_MOST_GROWTH = 8.0
"""A budget grows by at most this factor, so that a query takes little more memory than it needs."""
_LEAST_GROWTH = 1.2
"""A try starts again from nothing, so it is not worth making with a budget that has grown by less than this."""
_SHARE_OF_TIME_LEFT = 0.7
"""A try is sized to take this share of the time that is left, because a larger search is slower for each label."""
_SHORTEST_TRY_SECONDS = 1e-6
"""A try counts as taking at least this long, in case the clock has not moved."""


@kernel
def search_batch(network: Network, rates: Rates, queries: Ints, memory: SearchMemory) -> tuple[Ints, Ints]:
    """The table of legs for these queries, and whether each query was completed within the memory's budget."""
    complete = np.empty(len(queries), np.bool_)
    last_prices = no_last_prices(rates)
    tables = []
    for number in range(len(queries)):
        _prepare_for(queries[number], rates, last_prices, memory)
        legs, complete[number] = _search(network, memory)
        for leg in range(len(legs)):
            legs[leg, QUERY] = number
        tables.append(legs)
    return _stacked(tables), complete


def search_within_time(network: Network, prices: Ints, query: Ints, seconds: float) -> tuple[Ints, bool]:
    """The table of legs for one query, as query 0, and whether its frontier is complete.

    Compiled code cannot read the clock. So the search is tried with ever larger budgets of labels, for as long as the
    pace of the last try says that the next one will fit in the time that is left.
    """
    _search_afresh(network, prices, query, budget=1)  # Loading the kernel must not set the pace.
    budget = first_budget(network)
    stop_at = time.monotonic() + seconds
    while True:
        started = time.monotonic()
        legs, is_complete = _search_afresh(network, prices, query, budget)
        ended = time.monotonic()
        growth_in_time = _SHARE_OF_TIME_LEFT * (stop_at - ended) / max(ended - started, _SHORTEST_TRY_SECONDS)
        growth = min(growth_in_time, _MOST_GROWTH, MAX_BUDGET / budget)
        if is_complete or growth < _LEAST_GROWTH:
            return legs, is_complete
        budget = int(budget * growth)


def _search_afresh(network: Network, prices: Ints, query: Ints, budget: int) -> tuple[Ints, bool]:
    """The legs of one query at these prices, and whether they are complete, from a search in new memory."""
    memory = allocate_memory(network, budget)
    memory.query[:] = query
    memory.prices[:] = prices
    restart(memory.cents_bounds, query[DESTINATION])
    restart(memory.minutes_bounds, query[DESTINATION])
    return _search(network, memory)


@kernel
def _prepare_for(query: Ints, rates: Rates, last_prices: Records, memory: SearchMemory) -> None:
    """Puts a query into the memory, and keeps what still holds from the query before it.

    Prices depend on the shipment, and on the order's ends only if some services are private to those. Bounds on minutes
    depend on the destination alone, and bounds on cents on that and the prices. Queries come sorted by destination and
    shipment, so that neighbours can reuse them.
    """
    is_new_destination = query[DESTINATION] != memory.query[DESTINATION]
    is_new_lane = is_new_destination or query[ORIGIN] != memory.query[ORIGIN]
    has_new_prices = query[SHIPMENT] != memory.query[SHIPMENT] or (is_new_lane and rates.has_private_services)
    for column in range(len(query)):
        memory.query[column] = query[column]

    if has_new_prices:
        price_services(rates, query[ORIGIN], query[DESTINATION], query[SHIPMENT], last_prices, memory.prices)
    if has_new_prices or is_new_destination:
        restart(memory.cents_bounds, query[DESTINATION])
    if is_new_destination:
        restart(memory.minutes_bounds, query[DESTINATION])


@kernel
def _search(network: Network, memory: SearchMemory) -> tuple[Ints, bool]:
    """The table of legs for the query in memory, as query 0 and cheapest chain first, and whether it is complete."""
    is_complete = find_efficient_chains(network, memory)
    final_labels = memory.final_labels[: memory.progress.chains_found]
    leg_count = 0
    for label in final_labels:
        leg_count += count_legs(memory.labels, label)
    legs = np.empty((leg_count, len(LEG_COLUMNS)), np.int64)
    _write_legs(memory.labels, final_labels, legs)
    return legs, is_complete


@inlined
def _write_legs(labels: Labels, final_labels: Ints, legs: Ints) -> None:
    """Fills the table with the legs of these chains. It is filled from the end, as labels lead back to the origin."""
    row = len(legs)
    for chain in range(len(final_labels) - 1, -1, -1):
        label = final_labels[chain]
        while label != ORIGIN_LABEL:
            row -= 1
            legs[row, QUERY] = 0
            legs[row, CHAIN] = chain
            legs[row, SERVICE] = labels.slots[label].service
            label = labels.slots[label].parent


@kernel
def _stacked(tables: list[Ints]) -> Ints:
    """These tables of legs as one table. Numba's `concatenate` takes no list, and plain loops compile quickly."""
    row_count = 0
    for table in tables:
        row_count += len(table)
    stacked = np.empty((row_count, len(LEG_COLUMNS)), np.int64)
    row = 0
    for table in tables:
        for leg in range(len(table)):
            for column in range(len(LEG_COLUMNS)):
                stacked[row, column] = table[leg, column]
            row += 1
    return stacked
