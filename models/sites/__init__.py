"""Where to put a consolidation centre, given the places that freight comes from.

Sets
    The *places* are points on a sphere. Each has a *weight*, which is the freight that it sends.

Variable
    The *site* is any point on the sphere. There are no constraints, so it may lie at sea.

Objective
    The Weber point minimises the sum of each place's weight times its great-circle distance to the site.
    The centre of gravity is the weighted mean of the places, which minimises the squares of the straight distances.

How it is solved
    The centre of gravity has a formula, and the Weber point is found by Weiszfeld's iteration. Both are in `places`.
"""

from .places import Places

__all__ = ["Places"]
