"""Packing: the cheapest boxes for each order, after De León Almaraz (2017).

Each order is a problem of its own.

Sets
    The order's *lines*, each with one product and its units. Each line's *options*: an option is a box type over a
    range of units, from `min_units` to `max_units`, for which the box and its shipping cost the same `cents`. A box's
    weight limit is already part of that range.

Variables, both whole numbers
    boxes[option]   how many such boxes are used
    units[option]   how many units those boxes hold together

Objective
    Minimise the sum of cents[option] * boxes[option].

Constraints
    Pack every unit: a line's options hold exactly the line's units.
    Fill within limits: min_units * boxes <= units <= max_units * boxes, for each option.
    Use only available boxes: all the options of one box type, over all lines, use no more boxes than there are.

Only the last constraint ties the lines together. So `solve` first packs each line by itself, with the exact programme
in `dynamic`. It turns to the CVXPY model in `milp` if the lines then need too many of a box, if a line is too large
for the programme, or if the settings ask for that model.

`problem` has the inputs and results. `options` lists a line's options, which `rate_card` prices through
`models.rating`. `plans` turns a solution into packed boxes, `reasons` explains an order that has none, and
`rules_of_thumb` prices the study's manual rules for comparison. `check` is the independent checker. `holds` works out
what sending parcels together would save.
"""

from .check import check
from .problem import Box, Line, Order, Packed, Plan, Problem, Rate, Result, RuleCost, Settings
from .solve import solve

__all__ = [
    "Box",
    "Line",
    "Order",
    "Packed",
    "Plan",
    "Problem",
    "Rate",
    "Result",
    "RuleCost",
    "Settings",
    "check",
    "solve",
]
