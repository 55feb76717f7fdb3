"""The default method: a bi-objective A* over states (BOA*, Hernández and others, 2020).

Labels leave the queue cheapest first, so one is efficient exactly if it is earlier than all before it in its state.
That is sound with timetables because leaving later never arrives sooner.
"""

import time

import numpy as np
from numba import njit

from .clock import NEVER, Ints
from .heap import WIDTH, inner, pop, push
from .network import Network
from .pricing import Rates, price_services
from .travel import DEADLINE, DESTINATION, LOAD, ORIGIN, READY, connect, ride

FIRST_BUDGET = 200_000
"""Labels that a search may queue at its first try. Compiled code cannot read the clock, so it counts instead."""
MAX_BUDGET = 20_000_000
"""About a gigabyte."""

_PARENT, _SERVICE = range(2)


@inner
def _fill_bounds(net: Network, prices: Ints, lengths: Ints, destination: int, heap: Ints, bounds: Ints) -> None:
    for location in range(len(bounds)):
        bounds[location] = NEVER
    bounds[destination] = 0
    size = push(heap, 0, 0, destination, 0, 0)
    while size:
        size -= 1
        bound, location, _, _ = pop(heap, size)
        if bound == bounds[location]:
            for index in range(net.in_start[location], net.in_start[location + 1]):
                service = net.in_services[index]
                tail = net.tail[service]
                if prices[service] >= 0 and bound + lengths[service] < bounds[tail]:
                    bounds[tail] = bound + lengths[service]
                    size = push(heap, size, bounds[tail], tail, 0, 0)


@njit(cache=True, nogil=True)
def lower_bounds(net: Network, prices: Ints, lengths: Ints, destination: int) -> Ints:
    """The least length from each location to the destination, over the services that have a price."""
    bounds = np.empty(len(net.in_start) - 1, np.int64)
    _fill_bounds(net, prices, lengths, destination, np.empty((len(prices) + 1, WIDTH), np.int64), bounds)
    return bounds


@inner
def _settle(
    net: Network,
    prices: Ints,
    query: Ints,
    left: tuple[Ints, Ints],
    earliest: Ints,
    heap: Ints,
    labels: Ints,
    ends: Ints,
) -> tuple[int, bool]:
    """Puts the last label of each efficient chain into `ends`. Gives their number, and whether those are all."""
    origin, destination, to_beat = query[ORIGIN], query[DESTINATION], query[DEADLINE] + 1
    cents_left, minutes_left = left
    labels[0, _PARENT] = labels[0, _SERVICE] = -1
    size, made, found = push(heap, 0, cents_left[origin], query[READY] + minutes_left[origin], 0, 0), 1, 0
    while size:
        size -= 1
        cost_bound, time_bound, hops, label = pop(heap, size)
        service = labels[label, _SERVICE]
        location = origin if service < 0 else net.head[service]
        state = len(earliest) - 1 if service < 0 else net.state[service]
        cost, now = cost_bound - cents_left[location], time_bound - minutes_left[location]
        if time_bound >= to_beat or now >= earliest[state]:
            continue
        earliest[state] = now
        if location == destination and net.state_unloading[state]:
            to_beat, ends[found] = now, label
            found += 1
            continue
        for index in range(net.out_start[location], net.out_start[location + 1]):
            onward = net.out_services[index]
            head = net.head[onward]
            limit = min(to_beat - minutes_left[head], earliest[net.state[onward]])
            if prices[onward] < 0 or now + net.least_transit[onward] >= limit:
                continue
            transfer, delay = connect(net, state, onward)
            arrives = ride(net, onward, now + delay)[2] if transfer >= 0 else NEVER
            if arrives < limit:
                if made == len(labels):
                    return found, False
                labels[made, _PARENT], labels[made, _SERVICE] = label, onward
                bound = cost + transfer + prices[onward] + cents_left[head]
                size = push(heap, size, bound, arrives + minutes_left[head], hops + 1, made)
                made += 1
    return found, True


@njit(cache=True, nogil=True)
def _search(net: Network, prices: Ints, query: Ints, room: Ints) -> tuple[Ints, bool]:
    """Rows of chain and service for the legs of the efficient chains, cheapest first, and whether those are all."""
    left = (
        lower_bounds(net, prices, prices, query[DESTINATION]),
        lower_bounds(net, prices, net.least_transit, query[DESTINATION]),
    )
    budget = len(room) // (WIDTH + 3)
    ends, labels, heap = room[:budget], room[budget : 3 * budget].reshape(-1, 2), room[3 * budget :].reshape(-1, WIDTH)
    earliest = np.full(len(net.state_voyage), NEVER, np.int64)
    found, complete = _settle(net, prices, query, left, earliest, heap, labels, ends)
    count = 0
    for label in ends[:found]:
        while label:
            label, count = labels[label, _PARENT], count + 1
    legs = np.empty((count, 2), np.int64)
    for chain in range(found - 1, -1, -1):
        label = ends[chain]
        while label:
            count -= 1
            legs[count, 0], legs[count, 1], label = chain, labels[label, _SERVICE], labels[label, _PARENT]
    return legs, complete


@njit(cache=True, nogil=True)
def frontiers(net: Network, rates: Rates, queries: Ints, budget: int) -> tuple[Ints, Ints]:
    """Rows of query, chain and service for many queries, and whether each one was finished within the budget."""
    prices, room = np.empty(len(net.tail), np.int64), np.empty(budget * (WIDTH + 3), np.int64)
    complete, found = np.empty(len(queries), np.int64), []
    for query in range(len(queries)):
        price_services(rates, queries[query, LOAD:], 0, prices)
        legs, complete[query] = _search(net, prices, queries[query], room)
        found.append(legs)
    chains, row = np.empty((sum([len(legs) for legs in found]), 3), np.int64), 0
    for query, legs in enumerate(found):
        for leg in range(len(legs)):
            chains[row, 0], chains[row, 1], chains[row, 2] = query, legs[leg, 0], legs[leg, 1]
            row += 1
    return chains, complete


def frontier(net: Network, prices: Ints, query: Ints, seconds: float) -> tuple[Ints, bool]:
    """One query's frontier, searched with ever larger budgets while the last try's pace says that they fit in time."""
    _search(net, prices, query, np.empty(WIDTH + 3, np.int64))  # Loading the kernel must not set the pace.
    budget, stop_at = FIRST_BUDGET, time.monotonic() + seconds
    while True:
        started = time.monotonic()
        legs, complete = _search(net, prices, query, np.empty(budget * (WIDTH + 3), np.int64))
        now = time.monotonic()
        growth = min(8.0, 0.7 * (stop_at - now) / max(now - started, 1e-6), MAX_BUDGET / budget)
        if complete or growth < 1.2:
            return legs, complete
        budget = int(budget * growth)
