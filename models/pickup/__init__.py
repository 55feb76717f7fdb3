"""Pickup routing: which vehicles to hire to collect a plant's pallets, between transport cost and hiring cost."""

from .check import check
from .problem import Load, Plan, Problem, Result, Settings, Stop, Trip, Vehicle
from .solve import solve

__all__ = ["Load", "Plan", "Problem", "Result", "Settings", "Stop", "Trip", "Vehicle", "check", "solve"]
