"""Box design: the few boxes that would have packed a history of orders most cheaply.

Sets
    The *goods*, each a product with the history of its order lines, counted by rate card and quantity. Each product's
    *candidates*: boxes that hold it upright in rows, columns and layers, within the limits of size and weight.

Variables
    chosen[candidate]   whether the box is part of the design
    For each line of the history, the boxes that pack it, and the units in each.

Objective
    Minimise the cost of the history: the cents of every box used, for the box itself and for its shipping.

Constraints
    Choose at most `count` candidates, over all products.
    Pack every line exactly, in chosen boxes of its own product.

A box holds one product, so each product is designed by itself for every number of boxes, and `allocation` then shares
the `count` among the products. For one product, `candidates` lists and prices the boxes, and `history_cost` prices a
*selection* of them with the dynamic programme in `kernels`. `local_search` finds a good selection, `relaxation` gives
a lower bound, and `branch_and_bound` closes the gap where time allows. `search` runs those steps against the clock, in
the process that `solve` starts. `problem` has the inputs and results.
"""

from .problem import Design, Designed, Goods, Problem, Result, Settings
from .solve import solve

__all__ = ["Design", "Designed", "Goods", "Problem", "Result", "Settings", "solve"]
