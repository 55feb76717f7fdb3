"""Flow frontiers: how to split a day's volumes over a network, between cost and unit-hours."""

from ..rating.volumes import Product
from .check import check
from .problem import Booking, Demand, Plan, Problem, Result, Settings, Shipment, Shortfall, Supply
from .solve import solve

__all__ = [
    "Booking",
    "Demand",
    "Plan",
    "Problem",
    "Product",
    "Result",
    "Settings",
    "Shipment",
    "Shortfall",
    "Supply",
    "check",
    "solve",
]
