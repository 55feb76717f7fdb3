"""Finds the frontier's solutions, in the solver's own process.

`sweep` is the entry point. It drives `column_generation`, which solves the CVXPY model in `path_model` and
`fixed_prices`; `sums` builds their matrices. Only `outcome`, which holds what is sent back, can be imported without
loading CVXPY.
"""
