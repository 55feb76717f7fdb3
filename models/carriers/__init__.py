"""Carrier choice by the analytic hierarchy process."""

from .problem import Comparison, Judgement, Metric, Problem, Result, Settings, Switch
from .solve import solve

__all__ = ["Comparison", "Judgement", "Metric", "Problem", "Result", "Settings", "Switch", "solve"]
