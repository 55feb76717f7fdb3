"""The default method: a bi-objective A* over states (BOA*, Hernández and others, 2020).

Labels leave the queue cheapest first, so one is efficient exactly if it is earlier than all before it in its state.
That is sound with timetables because leaving later never arrives sooner.
"""

import heapq
import time

import numpy as np
from numba import njit

from .clock import NEVER, Ints
from .network import Network
from .pricing import Rates, price_services
from .travel import DEADLINE, DESTINATION, LOAD, ORIGIN, READY, connect, ride

FIRST_BUDGET = 100_000
"""Labels that a search may settle at its first try. Compiled code cannot read the clock, so it counts instead."""


@njit(cache=True, nogil=True)
def lower_bounds(net: Network, prices: Ints, lengths: Ints, destination: int) -> Ints:
    """The least length from each location to the destination, over the services that have a price."""
    bounds = np.full(len(net.in_start) - 1, NEVER, np.int64)
    bounds[destination] = 0
    queue = [(0, destination)]
    while queue:
        bound, location = heapq.heappop(queue)
        if bound == bounds[location]:
            for index in range(net.in_start[location], net.in_start[location + 1]):
                service = net.in_services[index]
                tail = net.tail[service]
                if prices[service] >= 0 and bound + lengths[service] < bounds[tail]:
                    bounds[tail] = bound + lengths[service]
                    heapq.heappush(queue, (bounds[tail], tail))
    return bounds


@njit(cache=True, nogil=True)
def _frontier(net: Network, prices: Ints, query: Ints, budget: int) -> tuple[list[tuple[int, int]], bool]:
    """(chain, service) for each leg of the efficient chains, cheapest chain first, and whether those are all."""
    origin, destination = query[ORIGIN], query[DESTINATION]
    cents_left = lower_bounds(net, prices, prices, destination)
    minutes_left = lower_bounds(net, prices, net.least_transit, destination)
    earliest = np.full(len(net.state_voyage), NEVER, np.int64)
    to_beat = query[DEADLINE] + 1
    labels = [(-1, -1) for _ in range(0)]
    legs = [(-1, -1) for _ in range(0)]
    queue = [(cents_left[origin], query[READY] + minutes_left[origin], 0, -1, -1)]
    chains = 0
    while queue:
        cost_bound, time_bound, hops, parent, service = heapq.heappop(queue)
        location = origin if service < 0 else net.head[service]
        state = len(earliest) - 1 if service < 0 else net.state[service]
        cost, now = cost_bound - cents_left[location], time_bound - minutes_left[location]
        if time_bound >= to_beat or now >= earliest[state]:
            continue
        earliest[state] = now
        labels.append((parent, service))
        label = len(labels) - 1
        if location == destination and net.state_unloading[state]:
            to_beat = now
            for _ in range(hops):
                legs.append((chains, -1))
            for back in range(hops):
                legs[-1 - back] = (chains, labels[label][1])
                label = labels[label][0]
            chains += 1
            continue
        if len(labels) > budget:
            return legs, False
        for index in range(net.out_start[location], net.out_start[location + 1]):
            onward = net.out_services[index]
            head = net.head[onward]
            soonest = now + net.least_transit[onward]
            if prices[onward] < 0 or soonest + minutes_left[head] >= to_beat or soonest >= earliest[net.state[onward]]:
                continue
            transfer, delay = connect(net, state, onward)
            arrives = ride(net, onward, now + delay)[2] if transfer >= 0 else NEVER
            if arrives + minutes_left[head] < to_beat and arrives < earliest[net.state[onward]]:
                bound = cost + transfer + prices[onward] + cents_left[head]
                heapq.heappush(queue, (bound, arrives + minutes_left[head], hops + 1, label, onward))
    return legs, True


@njit(cache=True, nogil=True)
def frontiers(net: Network, rates: Rates, queries: Ints, budget: int) -> tuple[Ints, Ints]:
    """Rows of query, chain and service for many queries, and whether each one was finished within the budget."""
    prices = np.empty(len(net.tail), np.int64)
    complete = np.empty(len(queries), np.int64)
    found = [(0, 0, 0) for _ in range(0)]
    for query in range(len(queries)):
        price_services(rates, queries[query, LOAD:], 0, prices)
        legs, complete[query] = _frontier(net, prices, queries[query], budget)
        for chain, service in legs:
            found.append((query, chain, service))
    chains = np.empty((len(found), 3), np.int64)
    for row, leg in enumerate(found):
        chains[row, 0], chains[row, 1], chains[row, 2] = leg
    return chains, complete


def frontier(net: Network, prices: Ints, query: Ints, seconds: float) -> tuple[list[tuple[int, int]], bool]:
    """One query's frontier, searched with ever larger budgets while the last try's pace says that they fit in time."""
    budget, stop_at = FIRST_BUDGET, time.monotonic() + seconds
    while True:
        started = time.monotonic()
        legs, complete = _frontier(net, prices, query, budget)
        now = time.monotonic()
        growth = min(8.0, 0.7 * (stop_at - now) / max(now - started, 1e-6))
        if complete or growth <= 1:
            return legs, complete
        budget = int(budget * growth)
