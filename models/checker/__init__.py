"""Freight prices, as the checkers work them out.

No arithmetic here is shared with `models.rating`, so that a fault in the solvers' prices cannot hide in the check too.
"""
