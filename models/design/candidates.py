"""Prices a product's possible boxes at every fill, and keeps those that could be part of a best design."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..money import to_cents
from ..packing.rate_card import Contents, LaneCard, box_shipment
from .problem import Designed, Goods, Problem
from .shapes import units_within_weight, useful_shapes

IMPOSSIBLE = 2**40
"""The cents of what cannot be packed. It is far above any real cost, yet millions of them add up without overflow."""

Integers = NDArray[np.int64]


class Candidates(NamedTuple):
    """One product's candidate boxes, from the fewest units to the most, and its history, as arrays for the kernels."""

    boxes: list[Designed]
    cents: Integers
    """cents[candidate, rate card, units] is the cost of one box with so many units in it, shipping included."""
    capacities: Integers
    """capacities[candidate] is the most units that the box is ever filled with."""
    line_counts: Integers
    """line_counts[rate card, quantity] is how many such lines the history has."""


def candidates_for(problem: Problem, goods: Goods) -> Candidates:
    """Returns the product's candidates. No box is filled beyond the largest line, or beyond the weight limit."""
    largest_quantity = max(quantity for line_counts in goods.lines.values() for quantity in line_counts)
    most_units = units_within_weight(largest_quantity, goods, problem.max_gross_kg)
    shapes = useful_shapes(problem, goods, most_units)
    cents = _cents_by_fill(shapes, goods, most_units)
    kept = _undominated(cents)
    boxes = [shapes[number] for number in kept]
    return Candidates(
        boxes=boxes,
        cents=cents[kept],
        capacities=np.array([min(shape.box.max_units, most_units) for shape in boxes], np.int64),
        line_counts=_line_counts(goods, largest_quantity),
    )


def _cents_by_fill(shapes: list[Designed], goods: Goods, most_units: int) -> Integers:
    """Returns the cost of one box by shape, rate card and units. A fill that no rate takes is IMPOSSIBLE."""
    cents = np.full((len(shapes), len(goods.lines), most_units + 1), IMPOSSIBLE, np.int64)
    contents = Contents(Fraction(goods.weight_kg), goods.commodity)
    for card_number, rates in enumerate(goods.lines):
        rate_card = LaneCard(rates)
        for shape_number, shape in enumerate(shapes):
            box_cents = to_cents(shape.box.cost)
            for units in range(1, min(shape.box.max_units, most_units) + 1):
                offer = rate_card.bids(box_shipment(shape.box, units, contents)).best
                if offer is not None:
                    cents[shape_number, card_number, units] = box_cents + offer.cents
    return cents


def _undominated(cents: Integers) -> list[int]:
    """Returns the numbers of the shapes that have some price, and that no other matches or beats at every fill.

    Shapes are dropped one at a time, so that of several with the very same prices, the last one stays.
    """
    has_some_price = (cents < IMPOSSIBLE).any(axis=(1, 2))
    kept = np.flatnonzero(has_some_price).tolist()
    for number in list(kept):
        is_never_dearer = (cents[kept] <= cents[number]).all(axis=(1, 2))
        if is_never_dearer.sum() > 1:  # The shape itself is always one of them.
            kept.remove(number)
    return kept


def _line_counts(goods: Goods, largest_quantity: int) -> Integers:
    """Returns the product's history as an array of how many lines it has, by rate card and quantity."""
    line_counts = np.zeros((len(goods.lines), largest_quantity + 1), np.int64)
    for card_number, counts_by_quantity in enumerate(goods.lines.values()):
        for quantity, count in counts_by_quantity.items():
            line_counts[card_number, quantity] = count
    return line_counts
