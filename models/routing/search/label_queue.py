"""The queue of labels that wait to be expanded, cheapest first.

Labels wait unsorted in buckets, each for a range of costs. Only the cheapest bucket is open, and its labels are kept in
order in a heap. Most labels are found to be dominated before their bucket opens, and so are never sorted at all.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import Ints, Record, Records, inlined, new_record, record_type
from .heap import HEAP_ENTRY, Priority, pop, push
from .labels import END_OF_LIST, Labels, label_in

_COST_SPAN = 3
"""The buckets reach to this many times the least cost, as few efficient chains cost more. The last takes the rest."""

_TALLY = record_type(
    "heap_size",
    "open_bucket",  # The bucket whose labels are in the heap.
    "labels_in_buckets",  # How many wait in the later buckets.
    "least_cents",  # Where the first bucket starts.
    "bucket_bits",  # Each bucket is 2**bucket_bits cents wide.
)


class LabelQueue(NamedTuple):
    heap: Records
    buckets: Ints  # The first label of each bucket's linked list.
    tally: Record


def allocate_queue(budget: int, bucket_count: int) -> LabelQueue:
    return LabelQueue(
        heap=np.empty(budget + 1, HEAP_ENTRY), buckets=np.empty(bucket_count, np.int64), tally=new_record(_TALLY)
    )


@inlined
def clear_queue(queue: LabelQueue, least_cents: int) -> None:
    """Empties the queue, and makes its buckets just wide enough to span the costs that are likely to come."""
    for bucket in range(len(queue.buckets)):
        queue.buckets[bucket] = END_OF_LIST
    cents_to_span = (_COST_SPAN - 1) * least_cents
    bucket_bits = 0
    while cents_to_span >> bucket_bits >= len(queue.buckets):
        bucket_bits += 1
    queue.tally.heap_size = 0
    queue.tally.open_bucket = 0
    queue.tally.labels_in_buckets = 0
    queue.tally.least_cents = least_cents
    queue.tally.bucket_bits = bucket_bits


@inlined
def enqueue(queue: LabelQueue, labels: Labels, priority: Priority) -> None:
    """Puts a label into the bucket for its cost, or straight into the heap if that bucket is already open."""
    tally = queue.tally
    bucket = min((priority.cents_bound - tally.least_cents) >> tally.bucket_bits, len(queue.buckets) - 1)
    if bucket <= tally.open_bucket:
        push_on_heap(queue, priority)
        return
    label = label_in(priority.rank)
    slot = labels.slots[label]
    slot.cents_bound = priority.cents_bound
    slot.rank = priority.rank
    slot.next = queue.buckets[bucket]
    queue.buckets[bucket] = label
    tally.labels_in_buckets += 1


@inlined
def push_on_heap(queue: LabelQueue, priority: Priority) -> None:
    push(queue.heap, queue.tally.heap_size, priority)
    queue.tally.heap_size += 1


@inlined
def pop_cheapest(queue: LabelQueue) -> Priority:
    """Removes and returns the heap's first label. It is the cheapest of all, as the closed buckets hold dearer ones."""
    cheapest = pop(queue.heap, queue.tally.heap_size)
    queue.tally.heap_size -= 1
    return cheapest
