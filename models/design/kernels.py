"""The dynamic programme that packs every quantity at once, compiled with Numba.

A *cost table* holds the least cents by rate card and quantity, for some set of boxes. `box_cents` holds the cost of one
more box, by rate card and the units in it.
"""

import numpy as np
from numba import njit

from .candidates import IMPOSSIBLE, Integers


@njit(inline="always")
def _cheapest_using_box(cents_by_quantity: Integers, cents_by_fill: Integers, capacity: int, quantity: int) -> int:
    """Returns the least cents for a quantity if one box takes some of the units, and the rest cost what is known."""
    cheapest = IMPOSSIBLE
    for units in range(1, min(capacity, quantity) + 1):
        cheapest = min(cheapest, cents_by_quantity[quantity - units] + cents_by_fill[units])
    return cheapest


@njit(cache=True, nogil=True)
def table_allowing_box(table: Integers, box_cents: Integers, capacity: int) -> Integers:
    """Returns the cost table once any number of one more box may be used.

    Quantities are updated in rising order, so the rest of a quantity may already be packed in the new box too.
    """
    new_table = table.copy()
    for rate_card in range(len(new_table)):
        cents_by_quantity = new_table[rate_card]
        cents_by_fill = box_cents[rate_card]
        for quantity in range(1, len(cents_by_quantity)):
            using_box = _cheapest_using_box(cents_by_quantity, cents_by_fill, capacity, quantity)
            cents_by_quantity[quantity] = min(cents_by_quantity[quantity], using_box)
    return new_table


@njit(cache=True, nogil=True)
def table_requiring_box(table: Integers, box_cents: Integers, capacity: int) -> Integers:
    """Returns the cost table if every quantity must use one such box, and packs its other units as in `table`."""
    new_table = np.full(table.shape, IMPOSSIBLE, np.int64)
    for rate_card in range(len(table)):
        cents_by_quantity = table[rate_card]
        cents_by_fill = box_cents[rate_card]
        for quantity in range(1, len(cents_by_quantity)):
            new_table[rate_card, quantity] = _cheapest_using_box(cents_by_quantity, cents_by_fill, capacity, quantity)
    return new_table


@njit(cache=True, nogil=True)
def totals_with_each_box(table: Integers, cents: Integers, capacities: Integers, line_counts: Integers) -> Integers:
    """Returns, for each of these candidates, what the whole history costs if it alone joins the table's boxes."""
    totals = np.empty(len(capacities), np.int64)
    for candidate in range(len(capacities)):
        with_candidate = table_allowing_box(table, cents[candidate], capacities[candidate])
        totals[candidate] = (with_candidate * line_counts).sum()
    return totals
