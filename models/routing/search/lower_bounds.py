"""The least cents, or the least minutes, from each location to a destination. They are the heuristics of the A*.

Each is a Dijkstra search backwards from the destination that ignores transfers and waiting, so it never overestimates.
It runs only until the location that is asked for is settled, and resumes when it is asked for another. The queries to
one destination can therefore share it.

Its heap has four children to a parent. An entry is one integer, with a distance in its high bits and the location in
its low bits. A distance that is too great for that is cut down, which leaves it a lower bound.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import NEVER, Ints, Record, inlined, lean_kernel, new_record, record_type
from ..network import Network

_CHILDREN = 4
_TALLY = record_type("heap_size", "location_bits")


class LowerBounds(NamedTuple):
    """A backward search that is under way."""

    distances: Ints  # By location: the least distance to the destination that is known so far.
    heap: Ints
    tally: Record


class _Arcs(NamedTuple):
    """The part of a network that a backward search reads, and the length of each service."""

    in_start: Ints
    in_services: Ints
    in_tails: Ints
    lengths: Ints


def allocate_bounds(network: Network) -> LowerBounds:
    """Memory for a backward search. Its heap has room for the destination, each service, and a family of padding."""
    location_count = len(network.in_start) - 1
    tally = new_record(_TALLY)
    tally["location_bits"] = location_count.bit_length()
    heap = np.empty(1 + len(network.tail) + _CHILDREN, np.int64)
    return LowerBounds(distances=np.empty(location_count, np.int64), heap=heap, tally=tally)


def all_bounds(network: Network, lengths: Ints, destination: int) -> Ints:
    """The least distance from every location to the destination, or NEVER where there is no way."""
    bounds = allocate_bounds(network)
    restart(bounds, destination)
    arcs = _Arcs(network.in_start, network.in_services, network.in_tails, lengths)
    for location in range(len(bounds.distances)):
        _search_until_settled(arcs, bounds, location)
    return bounds.distances


@lean_kernel
def restart(bounds: LowerBounds, destination: int) -> None:
    """Forgets all distances, and starts a new backward search from this destination."""
    for location in range(len(bounds.distances)):
        bounds.distances[location] = NEVER
    bounds.distances[destination] = 0
    bounds.heap[0] = destination  # Its distance, in the high bits, is zero.
    bounds.tally.heap_size = 1


@inlined
def bound_at(network: Network, lengths: Ints, bounds: LowerBounds, location: int) -> int:
    """The least distance from this location to the destination, or NEVER if there is no way.

    `lengths` has the cents or the minutes of each service, and is negative for a service that is not on offer.
    """
    if not _is_settled(bounds, location):
        arcs = _Arcs(network.in_start, network.in_services, network.in_tails, lengths)
        _search_until_settled(arcs, bounds, location)
    return bounds.distances[location]


@inlined
def _is_settled(bounds: LowerBounds, location: int) -> bool:
    """Whether the location's distance is final, which it is once nothing in the heap is nearer to the destination."""
    tally = bounds.tally
    return tally.heap_size == 0 or bounds.heap[0] >> tally.location_bits >= bounds.distances[location]


@lean_kernel
def _search_until_settled(arcs: _Arcs, bounds: LowerBounds, wanted: int) -> None:
    """Carries the backward search on, nearest location first, until the wanted location's distance is final."""
    location_bits = bounds.tally.location_bits
    while not _is_settled(bounds, wanted):
        entry = _pop_nearest(bounds)
        distance = entry >> location_bits
        location = entry & ((1 << location_bits) - 1)
        is_outdated = distance != bounds.distances[location]
        if not is_outdated:
            _relax_services_into(arcs, bounds, location, distance)


@inlined
def _relax_services_into(arcs: _Arcs, bounds: LowerBounds, location: int, distance: int) -> None:
    """Shortens the distance of each location from which a service to this one is the best way known so far."""
    location_bits = bounds.tally.location_bits
    greatest_distance = (NEVER >> location_bits) - 1
    for place in range(arcs.in_start[location], arcs.in_start[location + 1]):
        length = arcs.lengths[arcs.in_services[place]]
        tail = arcs.in_tails[place]
        tail_distance = min(distance + length, greatest_distance)
        if length >= 0 and tail_distance < bounds.distances[tail]:
            bounds.distances[tail] = tail_distance
            _rise(bounds.heap, bounds.tally.heap_size, (tail_distance << location_bits) | tail)
            bounds.tally.heap_size += 1


@inlined
def _pop_nearest(bounds: LowerBounds) -> int:
    """Removes and returns the heap's least entry. The hole sinks to a leaf, and the last entry rises from there."""
    heap = bounds.heap
    nearest = heap[0]
    size = bounds.tally.heap_size - 1
    bounds.tally.heap_size = size
    last = heap[size]
    for padding in range(_CHILDREN - 1):  # With this padding, every parent has four children to compare.
        heap[size + padding] = NEVER
    hole = 0
    while _CHILDREN * hole + 1 < size:
        child = _least_of_four(heap, _CHILDREN * hole + 1)
        heap[hole] = heap[child]
        hole = child
    _rise(heap, hole, last)
    return nearest


@inlined
def _least_of_four(heap: Ints, first: int) -> int:
    """The place of the least of the four entries from `first` on, found as a knock-out between two pairs."""
    left = first + 1 if heap[first + 1] < heap[first] else first
    right = first + 3 if heap[first + 3] < heap[first + 2] else first + 2
    return right if heap[right] < heap[left] else left


@inlined
def _rise(heap: Ints, hole: int, entry: int) -> None:
    """Puts an entry into the heap at this hole, or above it if the entry is less than the hole's parents."""
    while hole > 0:
        parent = (hole - 1) // _CHILDREN
        if heap[parent] <= entry:
            break
        heap[hole] = heap[parent]
        hole = parent
    heap[hole] = entry
