"""The packing programme for all quantities at once, compiled with Numba."""

from typing import Any

import numpy as np
from numba import njit

from .candidates import NONE


@njit(cache=True, nogil=True)
def extended(table: Any, cents: Any, capacity: int) -> Any:
    """The least cents by rate card and quantity, once any number of one more box may be used."""
    table = table.copy()
    for card in range(table.shape[0]):
        row, prices = table[card], cents[card]
        for quantity in range(1, len(row)):
            best = row[quantity]
            for units in range(1, min(capacity, quantity) + 1):
                best = min(best, row[quantity - units] + prices[units])
            row[quantity] = best
    return table


@njit(cache=True, nogil=True)
def at_least_once(table: Any, cents: Any, capacity: int) -> Any:
    """The least cents with one such box, and the rest packed as in the table."""
    forced = np.full(table.shape, NONE, np.int64)
    for card in range(table.shape[0]):
        for quantity in range(1, table.shape[1]):
            for units in range(1, min(capacity, quantity) + 1):
                forced[card, quantity] = min(forced[card, quantity], table[card, quantity - units] + cents[card, units])
    return forced


@njit(cache=True, nogil=True)
def totals_with_each(table: Any, cents: Any, capacity: Any, lines: Any, first: int) -> Any:
    """The cost of the history with each candidate added, from the first on."""
    totals = np.empty(len(capacity) - first, np.int64)
    for number in range(first, len(capacity)):
        totals[number - first] = (extended(table, cents[number], capacity[number]) * lines).sum()
    return totals
