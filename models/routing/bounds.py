"""The least cents or minutes from each location to a destination, worked out only as far as they are asked for.

Each is a Dijkstra search backwards that stops and resumes, so the orders to one destination can share it. Its heap has
four children to a parent, and holds a value and its location in one number. A value too great for that is cut down,
which leaves it a lower bound.
"""

import numpy as np
from numba import njit

from .clock import NEVER, Ints
from .heap import inner
from .network import Network

Bounds = tuple[Ints, Ints, Ints]
"""The values by location; the heap; and its size, and the bits that a location takes."""


def room_for_bounds(net: Network) -> Bounds:
    count = len(net.in_start) - 1
    return np.empty(count, np.int64), np.empty(len(net.tail) + 5, np.int64), np.array([0, count.bit_length()], np.int64)


@inner
def restart(bounds: Bounds, destination: int) -> None:
    values, heap, about = bounds
    for location in range(len(values)):
        values[location] = NEVER
    values[destination], heap[0], about[0] = 0, destination, 1


@inner
def _rise(heap: Ints, place: int, key: int) -> None:
    while place and key < heap[(place - 1) >> 2]:
        heap[place], place = heap[(place - 1) >> 2], (place - 1) >> 2
    heap[place] = key


@njit(cache=True, nogil=True, _nrt=False)  # pyright: ignore[reportCallIssue]
def _resume(start: Ints, services: Ints, tails: Ints, lengths: Ints, bounds: Bounds, wanted: int) -> None:
    values, heap, about = bounds
    size, bits = about[0], about[1]
    while size and heap[0] >> bits < values[wanted]:
        value, location, size = heap[0] >> bits, heap[0] & ((1 << bits) - 1), size - 1
        last, place = heap[size], 0
        heap[size] = heap[size + 1] = heap[size + 2] = NEVER
        while 4 * place + 1 < size:
            first = 4 * place + 1
            left, right = first + (heap[first + 1] < heap[first]), first + 2 + (heap[first + 3] < heap[first + 2])
            child = right if heap[right] < heap[left] else left
            heap[place], place = heap[child], child
        _rise(heap, place, last)
        if value == values[location]:
            for index in range(start[location], start[location + 1]):
                length, tail = lengths[services[index]], tails[index]
                further = min(value + length, (NEVER >> bits) - 1)
                if length >= 0 and further < values[tail]:
                    _rise(heap, size, (further << bits) | tail)
                    values[tail], size = further, size + 1
    about[0] = size


@inner
def bound_at(net: Network, lengths: Ints, bounds: Bounds, wanted: int) -> int:
    """A service with a negative length is not on offer."""
    values, heap, about = bounds
    if about[0] and heap[0] >> about[1] < values[wanted]:
        _resume(net.in_start, net.in_services, net.in_tails, lengths, bounds, wanted)
    return values[wanted]


def all_bounds(net: Network, lengths: Ints, destination: int) -> Ints:
    bounds = room_for_bounds(net)
    restart(bounds, destination)
    for location in range(len(bounds[0])):
        _resume(net.in_start, net.in_services, net.in_tails, lengths, bounds, location)
    return bounds[0]
