"""Freight prices, as the solvers work them out.

`tariffs` holds the tariff and the shelf life that all models share. `volumes` prices a volume of goods that may be
split, for flows and consolidation. `limits` finds the tariffs whose weight bands or minimum charges matter to such a
volume, and `limit_model` states those in CVXPY. The checkers price every plan again with `models.checker`.
"""
