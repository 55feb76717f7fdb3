"""Frontier methods for any CVXPY model with two or more linear objectives."""

from .compare import Metrics, metrics
from .epsilon import augmecon2, epsilon_constraint, evenly_spaced
from .model import Model
from .payoff import payoff_table
from .results import Frontier, Payoff, Point, Settings
from .weighted import corners, wrmcgp

__all__ = [
    "Frontier",
    "Metrics",
    "Model",
    "Payoff",
    "Point",
    "Settings",
    "augmecon2",
    "corners",
    "epsilon_constraint",
    "evenly_spaced",
    "metrics",
    "payoff_table",
    "wrmcgp",
]
