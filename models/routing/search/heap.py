"""A binary heap of labels, in an array that the caller owns. The cheapest comes first, and then the lowest rank."""

from typing import NamedTuple

from ..kernels import Records, inlined, record_type


class Priority(NamedTuple):
    """A label's place in the queue. The rank also says which label it is: see `labels.rank_of`."""

    cents_bound: int
    rank: int


HEAP_ENTRY = record_type(*Priority._fields)


@inlined
def push(heap: Records, size: int, priority: Priority) -> None:
    """Adds an entry to a heap that holds `size` entries. It rises from the end past each parent that it precedes."""
    place = size
    while place > 0:
        parent = (place - 1) >> 1
        parent_priority = _read(heap, parent)
        if not _precedes(priority, parent_priority):
            break
        _write(heap, place, parent_priority)
        place = parent
    _write(heap, place, priority)


@inlined
def pop(heap: Records, size: int) -> Priority:
    """Removes and returns the first entry of a heap that holds `size` entries.

    The hole that it leaves sinks to a leaf, and the last entry rises from there. That entry usually belongs near the
    bottom, so this takes fewer comparisons than sinking it from the top.
    """
    first = _read(heap, 0)
    last = size - 1
    hole = 0
    while 2 * hole + 1 < last:
        left = 2 * hole + 1
        right = left + 1
        right_comes_first = _precedes(_read(heap, right), _read(heap, left)) & (right < last)
        child = right if right_comes_first else left
        _write(heap, hole, _read(heap, child))
        hole = child
    push(heap, hole, _read(heap, last))
    return first


@inlined
def _precedes(first: Priority, second: Priority) -> bool:
    """Whether `first` leaves the heap before `second`. Unlike `or` and `and`, | and & have no branch to mispredict."""
    is_cheaper = first.cents_bound < second.cents_bound
    wins_the_tie = (first.cents_bound == second.cents_bound) & (first.rank < second.rank)
    return is_cheaper | wins_the_tie


@inlined
def _read(heap: Records, place: int) -> Priority:
    return Priority(heap[place].cents_bound, heap[place].rank)


@inlined
def _write(heap: Records, place: int, priority: Priority) -> None:
    heap[place].cents_bound = priority.cents_bound
    heap[place].rank = priority.rank
