"""Shares a limited number of box types among the products, by a small dynamic programme."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Allocation(NamedTuple):
    """How many box types each product gets, and what all the products' histories then cost."""

    cents: int
    counts: tuple[int, ...]


def cheapest_allocations(cents_by_product: Sequence[Mapping[int, int]], most_boxes: int) -> dict[int, Allocation]:
    """Returns the cheapest allocation for each limit on boxes, from one for each product up to `most_boxes`.

    Each item of `cents_by_product` gives one product's cost by its number of boxes. A limit need not be used in full.
    """
    by_boxes_used = {0: Allocation(cents=0, counts=())}
    for cents_by_count in cents_by_product:
        by_boxes_used = _with_one_more_product(by_boxes_used, cents_by_count, most_boxes)
    return {
        limit: min(allocation for boxes_used, allocation in by_boxes_used.items() if boxes_used <= limit)
        for limit in range(len(cents_by_product), most_boxes + 1)
    }


def _with_one_more_product(
    by_boxes_used: dict[int, Allocation], cents_by_count: Mapping[int, int], most_boxes: int
) -> dict[int, Allocation]:
    """Returns the cheapest allocation for each exact number of boxes, once another product has had its boxes too."""
    extended: dict[int, Allocation] = {}
    for boxes_used, earlier in by_boxes_used.items():
        for count, cents in cents_by_count.items():
            total_boxes = boxes_used + count
            if total_boxes > most_boxes:
                continue
            allocation = Allocation(earlier.cents + cents, (*earlier.counts, count))
            if total_boxes not in extended or allocation < extended[total_boxes]:
                extended[total_boxes] = allocation
    return extended
