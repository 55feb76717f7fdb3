"""The labels of a search. A label stands for a partial chain: its last service, and the label that it extends."""

from typing import NamedTuple

import numpy as np

from ..kernels import Record, Records, inlined, new_record, record_type

ORIGIN_LABEL = 0
"""The label of the chain that has no legs yet. Every other label descends from it."""
END_OF_LIST = 0
"""Ends a linked list of labels. The origin's label is never in a list, so its number is free for this."""

_LABEL = record_type(
    "parent",  # The label that this one extends.
    "service",  # The service that it adds.
    "state",  # The state that it arrives in.
    "cents_bound",  # Its priority in the queue, which is kept here while it waits in a bucket.
    "rank",
    "next",  # The next label in its bucket or, once it is discarded, in the list of free slots.
)
_TALLY = record_type(
    "made",  # How many labels this search has made, which counts against its budget.
    "slots_used",
    "first_free_slot",
)

# A rank is one integer. From its lowest bit up it holds the label, the number of legs, and the bound on minutes.
_LABEL_BITS = 25
_LEG_BITS = 12
_LABEL_MASK = (1 << _LABEL_BITS) - 1
_MOST_LEGS = (1 << _LEG_BITS) - 1


class Labels(NamedTuple):
    """A label's number is its place in `slots`. There are as many slots as the search may make labels."""

    slots: Records
    tally: Record


def allocate_labels(budget: int) -> Labels:
    return Labels(slots=np.empty(budget, _LABEL), tally=new_record(_TALLY))


@inlined
def clear_labels(labels: Labels, origin_state: int) -> None:
    """Forgets the labels of the last search, and makes the origin's label."""
    labels.slots[ORIGIN_LABEL].state = origin_state
    labels.tally.made = 1
    labels.tally.slots_used = 1
    labels.tally.first_free_slot = END_OF_LIST


@inlined
def is_budget_spent(labels: Labels) -> bool:
    return labels.tally.made == len(labels.slots)


@inlined
def new_label(labels: Labels, parent: int, service: int, state: int) -> int:
    """Makes a label and returns its number. It takes a discarded label's slot if it can, as that is in the cache."""
    tally = labels.tally
    label = tally.first_free_slot
    if label == END_OF_LIST:
        label = tally.slots_used
        tally.slots_used += 1
    else:
        tally.first_free_slot = labels.slots[label].next
    tally.made += 1
    slot = labels.slots[label]
    slot.parent = parent
    slot.service = service
    slot.state = state
    return label


@inlined
def discard_label(labels: Labels, label: int) -> None:
    """Frees the slot of a dominated label. That is safe because the label was never expanded, and so has no child."""
    labels.slots[label].next = labels.tally.first_free_slot
    labels.tally.first_free_slot = label


@inlined
def count_legs(labels: Labels, label: int) -> int:
    """The number of legs in the label's chain, found by following its parents back to the origin."""
    legs = 0
    while label != ORIGIN_LABEL:
        label = labels.slots[label].parent
        legs += 1
    return legs


@inlined
def rank_of(minutes_bound: int, legs: int, label: int) -> int:
    """One integer that orders labels of equal cost: the faster first, then the one with fewer legs, then by number.

    Packing the three keeps the heap small and its comparisons quick. More legs than fit count as the most that do.
    """
    return (minutes_bound << (_LABEL_BITS + _LEG_BITS)) | (min(legs, _MOST_LEGS) << _LABEL_BITS) | label


@inlined
def minutes_bound_in(rank: int) -> int:
    return rank >> (_LABEL_BITS + _LEG_BITS)


@inlined
def legs_in(rank: int) -> int:
    return (rank >> _LABEL_BITS) & _MOST_LEGS


@inlined
def label_in(rank: int) -> int:
    return rank & _LABEL_MASK
