"""Carrier choice by Saaty's analytic hierarchy process, as used by De León Almaraz (2017).

Sets
    The *carriers*, and the *criteria* on which they are compared, such as cost or damage.

Inputs
    A *judgement* says how many times better one thing is than another: two criteria, or two carriers on a criterion.
    A *metric* is a carrier's measured value on a criterion.

Results
    weight[criterion]           the criteria's shares, from their judgements, which add up to 1
    share[criterion, carrier]   the carriers' shares on a criterion, from judgements or from metrics, which add up to 1
    score[carrier]              the sum over the criteria of weight * share; the highest score is the best

Nothing is optimised, and there are no constraints. `judgements` turns judgements into shares and tests their
consistency, and `metrics` turns metrics into shares. `solve` adds up the scores, and `sensitivity` finds how far a
weight must move before another carrier wins. `problem` has the inputs and results.
"""

from .problem import Comparison, Judgement, Metric, Problem, Result, Settings, Switch
from .solve import solve

__all__ = ["Comparison", "Judgement", "Metric", "Problem", "Result", "Settings", "Switch", "solve"]
