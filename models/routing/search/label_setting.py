"""The bi-objective A* for one query.

A label's bounds are its cents and its minutes so far, each plus the least that is still to go. Labels leave the queue
in the order of their bounds on cents. So a label is efficient exactly if it is faster than all that left before it in
its state, and one comparison tests that. This is sound with timetables, because leaving later never arrives sooner.

The queue keeps the cheapest labels sorted in a heap. Dearer ones wait unsorted in buckets, which are opened in turn.

Minutes count from the query's ready time.
"""

from typing import NamedTuple

from ..kernels import NEVER, Record, inlined
from ..network import Network, origin_state
from ..queries import DEADLINE, DESTINATION, ORIGIN, READY
from ..travel import CANNOT_BOARD, connect, ride
from .heap import Priority
from .label_queue import clear_queue, enqueue, pop_cheapest, push_on_heap
from .labels import (
    END_OF_LIST,
    ORIGIN_LABEL,
    clear_labels,
    discard_label,
    is_budget_spent,
    label_in,
    legs_in,
    minutes_bound_in,
    new_label,
    rank_of,
)
from .lower_bounds import bound_at
from .search_memory import NOT_VISITED, SearchMemory


class _PartialChain(NamedTuple):
    """A label that has been settled as efficient, with where it stands and what it has taken so far."""

    label: int
    state: int
    location: int
    legs: int
    cents: int
    minutes: int


class _Totals(NamedTuple):
    """The cents and the minutes of a chain from its origin."""

    cents: int
    minutes: int


@inlined
def find_efficient_chains(network: Network, memory: SearchMemory) -> bool:
    """Fills `memory.final_labels` for the query in memory, and returns whether the frontier is complete.

    If the budget of labels runs out, the chains that were found are still efficient: they are the cheapest ones.
    """
    if not _start_at_origin(network, memory):
        return True
    while _may_find_another_chain(memory):
        if memory.queue.tally.heap_size == 0:
            _open_next_bucket(memory)
            continue
        cheapest = pop_cheapest(memory.queue)
        label = label_in(cheapest.rank)
        state = memory.states[memory.labels.slots[label].state]
        if _is_dominated(memory.progress, state, minutes_bound_in(cheapest.rank)):
            discard_label(memory.labels, label)
            continue
        chain = _settle(memory, cheapest)
        if chain.location == memory.query[DESTINATION] and network.state_unloading[chain.state]:
            _add_to_frontier(memory, chain)
        elif not _expand(network, memory, chain):
            return False
    return True


@inlined
def _start_at_origin(network: Network, memory: SearchMemory) -> bool:
    """Clears the last search and queues the origin's label. Returns False if the bounds show that no chain exists."""
    for state in range(len(memory.states)):
        memory.states[state].location = NOT_VISITED
    origin = memory.states[origin_state(network)]
    _visit(network, memory, origin, memory.query[ORIGIN])

    progress = memory.progress
    progress.chains_found = 0
    progress.minutes_to_beat = memory.query[DEADLINE] - memory.query[READY] + 1
    progress.least_minutes = origin.minutes_to_go
    if origin.cents_to_go == NEVER or progress.least_minutes >= progress.minutes_to_beat:
        return False

    clear_labels(memory.labels, origin_state(network))
    clear_queue(memory.queue, origin.cents_to_go)
    push_on_heap(memory.queue, Priority(origin.cents_to_go, rank_of(origin.minutes_to_go, 0, ORIGIN_LABEL)))
    return True


@inlined
def _visit(network: Network, memory: SearchMemory, state: Record, location: int) -> None:
    """Fills in a state's record when the search first comes to it, so that only the bounds in use are worked out."""
    state.location = location
    state.cents_to_go = bound_at(network, memory.prices, memory.cents_bounds, location)
    state.minutes_to_go = bound_at(network, network.least_transit, memory.minutes_bounds, location)
    state.settled_minutes_bound = NEVER
    state.queued_cents_bound = NEVER


@inlined
def _may_find_another_chain(memory: SearchMemory) -> bool:
    """Whether the search should go on: while the heap has labels, or while opening a bucket could still pay.

    The buckets hold dearer labels, which are efficient only if they lead to a faster chain. Once the fastest possible
    chain is found none can, so those are never opened. The few labels still in the heap are discarded as dominated.
    """
    tally = memory.queue.tally
    if tally.heap_size > 0:
        return True
    faster_chain_is_possible = memory.progress.least_minutes < memory.progress.minutes_to_beat
    return tally.labels_in_buckets > 0 and faster_chain_is_possible


@inlined
def _open_next_bucket(memory: SearchMemory) -> None:
    """Moves the next bucket's labels into the heap, except those that have become dominated while they waited."""
    queue = memory.queue
    queue.tally.open_bucket += 1
    label = queue.buckets[queue.tally.open_bucket]
    while label != END_OF_LIST:
        slot = memory.labels.slots[label]
        next_label = slot.next
        queue.tally.labels_in_buckets -= 1
        if _is_dominated(memory.progress, memory.states[slot.state], minutes_bound_in(slot.rank)):
            discard_label(memory.labels, label)
        else:
            push_on_heap(queue, Priority(slot.cents_bound, slot.rank))
        label = next_label


@inlined
def _is_dominated(progress: Record, state: Record, minutes_bound: int) -> bool:
    """Whether a label with this bound is no faster than a chain already found, or than a label settled in its state.

    Those left the queue earlier and so cost no more, which is why only minutes are compared. Until the first chain is
    found, the time to beat is set by the deadline.
    """
    return minutes_bound >= min(progress.minutes_to_beat, state.settled_minutes_bound)


@inlined
def _settle(memory: SearchMemory, priority: Priority) -> _PartialChain:
    """Records an efficient label as the one to beat in its state, and returns the partial chain that it stands for."""
    label = label_in(priority.rank)
    minutes_bound = minutes_bound_in(priority.rank)
    state_number = memory.labels.slots[label].state
    state = memory.states[state_number]
    state.settled_minutes_bound = minutes_bound
    return _PartialChain(
        label=label,
        state=state_number,
        location=state.location,
        legs=legs_in(priority.rank),
        cents=priority.cents_bound - state.cents_to_go,
        minutes=minutes_bound - state.minutes_to_go,
    )


@inlined
def _add_to_frontier(memory: SearchMemory, chain: _PartialChain) -> None:
    """Keeps a chain that has arrived. Every later chain costs at least as much, and so has to be faster."""
    memory.final_labels[memory.progress.chains_found] = chain.label
    memory.progress.chains_found += 1
    memory.progress.minutes_to_beat = chain.minutes


@inlined
def _expand(network: Network, memory: SearchMemory, chain: _PartialChain) -> bool:
    """Queues a label for each service that may extend the chain efficiently. Returns False if the budget runs out."""
    ready = memory.query[READY]
    for place in range(network.out_start[chain.location], network.out_start[chain.location + 1]):
        service = network.out_services[place]
        next_state = memory.states[network.state[service]]
        if next_state.location == NOT_VISITED:
            _visit(network, memory, next_state, network.head[service])

        # Most services are too slow even with no waiting, which saves looking up their departures.
        least_minutes = chain.minutes + network.least_transit[service]
        if _is_dominated(memory.progress, next_state, least_minutes + next_state.minutes_to_go):
            continue
        price = memory.prices[service]
        if price < 0 or next_state.cents_to_go == NEVER:
            continue

        totals = _totals_after(network, chain, service, price, ready)
        if _is_worth_queuing(memory.progress, next_state, totals):
            if is_budget_spent(memory.labels):
                return False
            label = new_label(memory.labels, chain.label, service, network.state[service])
            _queue_label(memory, label, next_state, totals, chain.legs + 1)
    return True


@inlined
def _totals_after(network: Network, chain: _PartialChain, service: int, price: int, ready: int) -> _Totals:
    """The chain's totals once it has taken this service too. Its minutes are NEVER if it cannot take the service."""
    if network.legs_join_freely:
        return _Totals(chain.cents + price, chain.minutes + network.least_transit[service])
    boarding = connect(network, chain.state, service)
    if boarding.cents == CANNOT_BOARD:
        return _Totals(NEVER, NEVER)
    arrives = ride(network, service, ready + chain.minutes + boarding.minutes).arrives
    return _Totals(chain.cents + boarding.cents + price, arrives - ready)


@inlined
def _is_worth_queuing(progress: Record, state: Record, totals: _Totals) -> bool:
    """Whether a chain that reaches this state with these totals may still turn out to be efficient.

    Besides the usual test, it is compared with the last label that was queued in the state. That is cheap, and keeps
    many labels out of the queue that would only be discarded later.
    """
    if _is_dominated(progress, state, totals.minutes + state.minutes_to_go):
        return False
    cents_bound = totals.cents + state.cents_to_go
    return cents_bound <= state.queued_cents_bound or totals.minutes < state.queued_minutes


@inlined
def _queue_label(memory: SearchMemory, label: int, state: Record, totals: _Totals, legs: int) -> None:
    """Queues a new label by its bounds, and notes it as the last one that was queued in its state."""
    cents_bound = totals.cents + state.cents_to_go
    minutes_bound = totals.minutes + state.minutes_to_go
    state.queued_cents_bound = cents_bound
    state.queued_minutes = totals.minutes
    enqueue(memory.queue, memory.labels, Priority(cents_bound, rank_of(minutes_bound, legs, label)))
