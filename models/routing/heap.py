"""A binary heap of rows in an array that the caller owns. Rows are ordered by their first columns, left to right."""

from numba import njit

from .clock import Ints

WIDTH = 4

inner = njit(cache=True, nogil=True, forceinline=True, _nrt=False)  # pyright: ignore[reportCallIssue]
"""For code that allocates nothing. Counting references to the network's arrays would cost more than the search."""


@inner
def _before(heap: Ints, place: int, a: int, b: int, c: int, d: int) -> bool:
    if heap[place, 0] != a:
        return heap[place, 0] < a
    if heap[place, 1] != b:
        return heap[place, 1] < b
    return heap[place, 2] < c if heap[place, 2] != c else heap[place, 3] < d


@inner
def _put(heap: Ints, place: int, a: int, b: int, c: int, d: int) -> None:
    heap[place, 0], heap[place, 1], heap[place, 2], heap[place, 3] = a, b, c, d


@inner
def _row(heap: Ints, place: int) -> tuple[int, int, int, int]:
    return heap[place, 0], heap[place, 1], heap[place, 2], heap[place, 3]


@inner
def push(heap: Ints, size: int, a: int, b: int, c: int, d: int) -> int:
    """Gives the new size."""
    place = size
    while place and not _before(heap, (place - 1) >> 1, a, b, c, d):
        w, x, y, z = _row(heap, (place - 1) >> 1)
        _put(heap, place, w, x, y, z)
        place = (place - 1) >> 1
    _put(heap, place, a, b, c, d)
    return size + 1


@inner
def pop(heap: Ints, size: int) -> tuple[int, int, int, int]:
    """Takes the least row from a heap that holds size + 1."""
    least, (a, b, c, d), place = _row(heap, 0), _row(heap, size), 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        w, x, y, z = _row(heap, child)
        if child + 1 < size and _before(heap, child + 1, w, x, y, z):
            child += 1
            w, x, y, z = _row(heap, child)
        if not _before(heap, child, a, b, c, d):
            break
        _put(heap, place, w, x, y, z)
        place = child
    _put(heap, place, a, b, c, d)
    return least
