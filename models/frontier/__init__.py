"""Frontier methods for any CVXPY model with two or more linear objectives.

Formulation
    The model has objectives f1, ..., fn and any constraints. Inside this package every objective is minimised, so one
    that the user maximises is negated on the way in and on the way out. A *point* is a solution with its objective
    values. It is *efficient* if no other solution is as good in every objective and better in one, and the *frontier*
    is the set of efficient points. An objective's *step* is the least difference between two of its values.

    Every method asks one question again and again, with other weights and limits:

        minimise    weights[1] * f1 + ... + weights[n] * fn
        subject to  fk <= limits[k] for each objective k, and the model's own constraints.

    Whatever can answer it is an *oracle*: a `Model`, or a job's own algorithm.

Modules
    results         the settings, and the points, frontiers and payoff tables that are returned
    model, steps    the oracle for a CVXPY model, and the steps of its objectives
    session         the solves of one method: their clock, and whether each ended in a proof
    points          comparing points within a solver's tolerance
    payoff          the best point of each objective, from which the other methods start
    epsilon         the methods that tighten limits: epsilon-constraint, AUGMECON2 and evenly spaced points
    limit_sweep     the nested loops over limits that the first two of those share
    weighted_sums   the methods that vary the weights: corners and goal programming
    compare         metrics that compare the frontiers of several methods
"""

from .compare import Metrics, metrics
from .epsilon import augmecon2, epsilon_constraint, evenly_spaced
from .model import Model
from .payoff import payoff_table
from .results import Frontier, Payoff, Point, Settings
from .weighted_sums import corners, wrmcgp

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
