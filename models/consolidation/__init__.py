"""Import consolidation: which centres, ports, trucks and containers to use in each period, and what to hold."""

from ..rating.volumes import Product
from .check import check
from .problem import Booking, Facility, Forecast, Item, Level, Plan, Problem, Result, Service, Settings, Stock, Supply
from .solve import solve

__all__ = [
    "Booking",
    "Facility",
    "Forecast",
    "Item",
    "Level",
    "Plan",
    "Problem",
    "Product",
    "Result",
    "Service",
    "Settings",
    "Stock",
    "Supply",
    "check",
    "solve",
]
