"""The default method: a bi-objective A* over states (BOA*, Hernández and others, 2020).

Labels leave the queue cheapest first, so one is efficient exactly if it is earlier than all before it in its state.
That is sound with timetables because leaving later never arrives sooner. Labels wait in buckets by cost, and only the
cheapest bucket is kept in order, in a heap. Most are found to be dominated before they get there.
"""

import time

import numpy as np
from numba import njit

from .bounds import bound_at, restart
from .clock import NEVER, Ints
from .heap import inner, pop, push
from .network import Network
from .pricing import Rates, price_services
from .room import MAX_BUDGET, Room, first_budget, room_for
from .travel import DEADLINE, DESTINATION, LOAD, ORIGIN, READY, connect, ride

_EARLIEST, _LOCATION, _CENTS_LEFT, _MINUTES_LEFT, _LAST_COST, _LAST_TIME = range(6)
"""For each state, side by side in the cache: the least bound on minutes that has left the queue, its bounds, and
the last label that was queued there."""
_PARENT, _SERVICE, _STATE, _COST, _RANK, _NEXT = range(6)
_LEGS, _MINUTES = 25, 37
"""A label's rank holds its number, then from these bits on its legs and its bound on minutes."""
_MOST_LEGS = (1 << (_MINUTES - _LEGS)) - 1
_COST_SPAN = 3
"""The buckets reach to this many times the least cost, and the last holds all the rest."""


@inner
def _settle(net: Network, room: Room) -> tuple[int, bool]:
    """Puts the last label of each efficient chain into `ends`. Gives their number, and whether those are all."""
    query, prices, cents_left, minutes_left, states, buckets, labels, heap, ends = room
    origin, destination, ready = query[ORIGIN], query[DESTINATION], query[READY]
    for state in range(len(states)):
        states[state, _EARLIEST] = states[state, _LOCATION] = states[state, _LAST_COST] = NEVER
    for bucket in range(len(buckets)):
        buckets[bucket] = 0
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
def _search(net: Network, room: Room) -> tuple[Ints, bool]:
    """Rows of chain and service for the legs of the efficient chains, cheapest first, and whether those are all."""
    found, complete = _settle(net, room)
    labels, count = room.labels, 0
    for chain in range(found):
        label = room.ends[chain]
        while label:
            label, count = labels[label, _PARENT], count + 1
    legs = np.empty((count, 2), np.int64)
    for chain in range(found - 1, -1, -1):
        label = room.ends[chain]
        while label:
            count -= 1
            legs[count, 0], legs[count, 1], label = chain, labels[label, _SERVICE], labels[label, _PARENT]
    return legs, complete


@njit(cache=True, nogil=True)
def frontiers(net: Network, rates: Rates, queries: Ints, room: Room) -> tuple[Ints, Ints]:
    """Rows of query, chain and service for many queries, and whether each one was finished within the room's budget.

    A query takes over the bounds on minutes of the one before if it has its destination, and with its load, all.
    """
    complete, found, query = np.empty(len(queries), np.int64), [], room.query
    for number in range(len(queries)):
        elsewhere, unlike = queries[number, DESTINATION] != query[DESTINATION], False
        for column in range(len(query)):
            unlike |= column >= LOAD and query[column] != queries[number, column]
            query[column] = queries[number, column]
        if unlike:
            price_services(rates, query[LOAD:], 0, room.prices)
        if unlike or elsewhere:
            restart(room.cents_left, query[DESTINATION])
        if elsewhere:
            restart(room.minutes_left, query[DESTINATION])
        legs, complete[number] = _search(net, room)
        found.append(legs)
    rows = 0
    for legs in found:
        rows += len(legs)
    chains, row = np.empty((rows, 3), np.int64), 0
    for number in range(len(found)):
        for leg in range(len(found[number])):
            chains[row, 0], chains[row, 1], chains[row, 2] = number, found[number][leg, 0], found[number][leg, 1]
            row += 1
    return chains, complete


def frontier(net: Network, prices: Ints, query: Ints, seconds: float) -> tuple[Ints, bool]:
    """One query's frontier, searched with ever larger budgets while the last try's pace says that they fit in time."""

    def searched(budget: int) -> tuple[Ints, bool]:
        room = room_for(net, budget)._replace(prices=prices, query=np.ascontiguousarray(query))
        for bounds in (room.cents_left, room.minutes_left):
            restart(bounds, query[DESTINATION])
        return _search(net, room)

    searched(1)  # Loading the kernel must not set the pace.
    budget, stop_at = first_budget(net), time.monotonic() + seconds
    while True:
        started, (legs, complete), now = time.monotonic(), searched(budget), time.monotonic()
        growth = min(8.0, 0.7 * (stop_at - now) / max(now - started, 1e-6), MAX_BUDGET / budget)
        if complete or growth < 1.2:
            return legs, complete
        budget = int(budget * growth)
