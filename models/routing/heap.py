"""A binary heap of pairs, in an array that the caller owns. They are ordered by their first number, then the second."""

from numba import njit

from .clock import Ints

inner = njit(cache=True, nogil=True, forceinline=True, _nrt=False)  # pyright: ignore[reportCallIssue]
"""For code that allocates nothing. Counting references to the network's arrays would cost more than the search."""


@inner
def _before(a: int, b: int, c: int, d: int) -> bool:
    return (a < c) | ((a == c) & (b < d))


@inner
def push(heap: Ints, size: int, a: int, b: int) -> int:
    """Gives the new size."""
    place = size
    while place:
        parent = (place - 1) >> 1
        if not _before(a, b, heap[parent, 0], heap[parent, 1]):
            break
        heap[place, 0], heap[place, 1] = heap[parent, 0], heap[parent, 1]
        place = parent
    heap[place, 0], heap[place, 1] = a, b
    return size + 1


@inner
def pop(heap: Ints, size: int) -> tuple[int, int]:
    """Takes the least pair from a heap that holds size + 1. The hole sinks to a leaf, where the last pair starts."""
    least, place = (heap[0, 0], heap[0, 1]), 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        right = _before(heap[child + 1, 0], heap[child + 1, 1], heap[child, 0], heap[child, 1]) & (child + 1 < size)
        child += 1 if right else 0
        heap[place, 0], heap[place, 1] = heap[child, 0], heap[child, 1]
        place = child
    push(heap, place, heap[size, 0], heap[size, 1])
    return least
