"""Freight prices, as the solvers work them out."""
