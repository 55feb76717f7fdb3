"""The default method: a bi-objective A* over states (BOA*, Hernández and others, 2020).

Labels leave the queue cheapest first, so one is efficient exactly if it is earlier than all before it in its state.
That is sound with timetables because leaving later never arrives sooner. Labels wait in buckets by cost, and only the
cheapest bucket is kept in order, in a heap. Most are found to be dominated before they get there.
"""

import time

import numpy as np
from numba import njit

from .bounds import Bounds, bound_at, restart, room_for_bounds
from .clock import NEVER, Ints
from .heap import inner, pop, push
from .network import Network
from .pricing import Rates, price_services
from .travel import DEADLINE, DESTINATION, LOAD, ORIGIN, READY, connect, ride

FIRST_BUDGET = 40
"""Labels for each service that a search may queue at first. Compiled code cannot read the clock, so it counts."""
MAX_BUDGET = 16_000_000
"""About a gigabyte."""

_EARLIEST, _LOCATION, _CENTS_LEFT, _MINUTES_LEFT, _LAST_COST, _LAST_TIME = range(6)
"""For each state, side by side in the cache: the least bound on minutes that has left the queue, its bounds, and
the last label that was queued there."""
_PARENT, _SERVICE, _STATE, _COST, _RANK, _NEXT = range(6)
_ROOM = 9
"""Numbers for each label: those six, two in the heap, and one if it ends a chain."""
_LEGS, _MINUTES = 25, 37
"""A label's rank holds its number, then from these bits on its legs and its bound on minutes."""
_MOST_LEGS = (1 << (_MINUTES - _LEGS)) - 1
_COST_SPAN = 3
"""The buckets reach to this many times the least cost, and the last holds all the rest."""


@inner
def _settle(
    net: Network,
    prices: Ints,
    query: Ints,
    left: tuple[Bounds, Bounds],
    states: Ints,
    queue: tuple[Ints, Ints, Ints],
    ends: Ints,
) -> tuple[int, bool]:
    """Puts the last label of each efficient chain into `ends`. Gives their number, and whether those are all."""
    origin, destination, ready = query[ORIGIN], query[DESTINATION], query[READY]
    (cents_left, minutes_left), (labels, heap, buckets) = left, queue
    least, soonest = bound_at(net, prices, cents_left, origin), bound_at(net, net.least_transit, minutes_left, origin)
    to_beat, shift = query[DEADLINE] + 1 - ready, 0
    if least == NEVER or soonest >= to_beat:
        return 0, True
    while ((_COST_SPAN - 1) * least) >> shift >= len(buckets):
        shift += 1
    start = len(states) - 1
    labels[0, _PARENT], labels[0, _SERVICE], labels[0, _STATE] = -1, -1, start
    states[start, _CENTS_LEFT], states[start, _MINUTES_LEFT] = least, soonest
    size, made, found, bucket, waiting = push(heap, 0, least, soonest << _MINUTES), 1, 0, 0, 0
    used, spare = 1, 0  # The places of dominated labels are used again, which keeps the rest in the cache.
    while size or (waiting and to_beat > soonest):
        if not size:
            bucket += 1
            label = buckets[bucket]
            while label:
                following, waiting = labels[label, _NEXT], waiting - 1
                if labels[label, _RANK] >> _MINUTES < min(to_beat, states[labels[label, _STATE], _EARLIEST]):
                    size = push(heap, size, labels[label, _COST], labels[label, _RANK])
                else:
                    labels[label, _NEXT], spare = spare, label
                label = following
            continue
        size -= 1
        cost_bound, rank = pop(heap, size)
        label, time_bound = rank & ((1 << _LEGS) - 1), rank >> _MINUTES
        state = labels[label, _STATE]
        if time_bound >= min(to_beat, states[state, _EARLIEST]):
            labels[label, _NEXT], spare = spare, label
            continue
        states[state, _EARLIEST], location = time_bound, origin if state == start else states[state, _LOCATION]
        cost, now = cost_bound - states[state, _CENTS_LEFT], time_bound - states[state, _MINUTES_LEFT]
        if location == destination and net.state_unloading[state]:
            to_beat, ends[found] = now, label
            found += 1
            continue
        legs = min(((rank >> _LEGS) & _MOST_LEGS) + 1, _MOST_LEGS)
        for index in range(net.out_start[location], net.out_start[location + 1]):
            onward = net.out_services[index]
            there, transfer, arrives = net.state[onward], 0, now + net.least_transit[onward]
            if states[there, _LOCATION] == NEVER:
                head = states[there, _LOCATION] = net.head[onward]
                states[there, _CENTS_LEFT] = bound_at(net, prices, cents_left, head)
                states[there, _MINUTES_LEFT] = bound_at(net, net.least_transit, minutes_left, head)
            ahead, limit = states[there, _MINUTES_LEFT], min(to_beat, states[there, _EARLIEST])
            if arrives + ahead >= limit or prices[onward] < 0 or states[there, _CENTS_LEFT] == NEVER:
                continue
            if not net.is_plain:
                transfer, delay = connect(net, state, onward)
                arrives = ride(net, onward, ready + now + delay)[2] - ready if transfer >= 0 else NEVER
            bound = cost + transfer + prices[onward] + states[there, _CENTS_LEFT]
            if arrives + ahead >= limit or (bound > states[there, _LAST_COST] and arrives >= states[there, _LAST_TIME]):
                continue
            if made == len(labels):
                return found, False
            if spare:
                new, spare = spare, labels[spare, _NEXT]
            else:
                new, used = used, used + 1
            states[there, _LAST_COST], states[there, _LAST_TIME], made = bound, arrives, made + 1
            rank = ((arrives + ahead) << _MINUTES) | (legs << _LEGS) | new
            labels[new, _PARENT], labels[new, _SERVICE], labels[new, _STATE] = label, onward, there
            own = min((bound - least) >> shift, len(buckets) - 1)
            if own <= bucket:
                size = push(heap, size, bound, rank)
            else:
                labels[new, _COST], labels[new, _RANK], labels[new, _NEXT] = bound, rank, buckets[own]
                buckets[own], waiting = new, waiting + 1
    return found, True


@njit(cache=True, nogil=True)
def _search(net: Network, prices: Ints, query: Ints, left: tuple[Bounds, Bounds], room: Ints) -> tuple[Ints, bool]:
    """Rows of chain and service for the legs of the efficient chains, cheapest first, and whether those are all."""
    budget = len(room) // _ROOM
    ends, heap, labels = room[:budget], room[budget : 3 * budget].reshape(-1, 2), room[3 * budget :].reshape(-1, 6)
    states = np.full((len(net.state_voyage), 6), NEVER, np.int64)
    found, complete = _settle(
        net, prices, query, left, states, (labels, heap, np.zeros(len(net.in_start), np.int64)), ends
    )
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
    """Rows of query, chain and service for many queries, and whether each one was finished within the budget.

    A query takes over the bounds on minutes of the one before if it has its destination, and with its load, all.
    """
    prices, room = np.empty(len(net.tail), np.int64), np.empty(budget * _ROOM, np.int64)
    complete, found, left = np.empty(len(queries), np.int64), [], (room_for_bounds(net), room_for_bounds(net))
    for number, query in enumerate(queries):
        elsewhere, unlike = number == 0 or query[DESTINATION] != queries[number - 1, DESTINATION], number == 0
        for column in range(LOAD, len(query)):
            unlike |= query[column] != queries[number - 1, column]
        if unlike:
            price_services(rates, query[LOAD:], 0, prices)
        if unlike or elsewhere:
            restart(left[0], query[DESTINATION])
        if elsewhere:
            restart(left[1], query[DESTINATION])
        legs, complete[number] = _search(net, prices, query, left, room)
        found.append(legs)
    chains, row = np.empty((sum([len(legs) for legs in found]), 3), np.int64), 0
    for number, legs in enumerate(found):
        for leg in range(len(legs)):
            chains[row, 0], chains[row, 1], chains[row, 2] = number, legs[leg, 0], legs[leg, 1]
            row += 1
    return chains, complete


def first_budget(net: Network) -> int:
    return min(FIRST_BUDGET * (len(net.tail) + 1), MAX_BUDGET)


def frontier(net: Network, prices: Ints, query: Ints, seconds: float) -> tuple[Ints, bool]:
    """One query's frontier, searched with ever larger budgets while the last try's pace says that they fit in time."""
    left = room_for_bounds(net), room_for_bounds(net)
    for bounds in left:
        restart(bounds, query[DESTINATION])
    _search(net, prices, query, left, np.empty(_ROOM, np.int64))  # Loading the kernel must not set the pace.
    budget, stop_at = first_budget(net), time.monotonic() + seconds
    while True:
        started = time.monotonic()
        legs, complete = _search(net, prices, query, left, np.empty(budget * _ROOM, np.int64))
        now = time.monotonic()
        growth = min(8.0, 0.7 * (stop_at - now) / max(now - started, 1e-6), MAX_BUDGET / budget)
        if complete or growth < 1.2:
            return legs, complete
        budget = int(budget * growth)
