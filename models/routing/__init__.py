"""Route frontiers: every efficient pair of cost and time for an order that travels whole along one chain."""

from ..rating.tariffs import ShelfLife, Tariff
from .check import check
from .problem import Arrival, Crossing, Order, Problem, Result, Service, Settings, Transfer
from .solve import solve

__all__ = [
    "Arrival",
    "Crossing",
    "Order",
    "Problem",
    "Result",
    "Service",
    "Settings",
    "ShelfLife",
    "Tariff",
    "Transfer",
    "check",
    "solve",
]
