"""Packing: the cheapest boxes for each order."""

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
