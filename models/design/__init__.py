"""Box design: the few boxes that would have packed a history of orders most cheaply."""

from .problem import Design, Designed, Goods, Problem, Result, Settings
from .solve import solve

__all__ = ["Design", "Designed", "Goods", "Problem", "Result", "Settings", "solve"]
