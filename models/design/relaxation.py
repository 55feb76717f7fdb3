"""A linear model that gives a lower bound on the cost of one product's history with a given number of boxes.

A true packing of a line needs all of its boxes to be chosen. This model asks only that its largest box and its
smallest box be chosen, and lets boxes be chosen in part, so its optimum cannot be above the true one.

Lines of the same rate card and quantity form one *line group*. A group's *excess* is what it costs above the floor,
which is its cost with every candidate allowed.
"""

from typing import cast

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..solving.milp import minimise
from .candidates import Integers
from .history_cost import HistoryCost
from .kernels import table_requiring_box

_CENTS_PER_MODEL_UNIT = 100
"""The model counts in whole currency, because smaller coefficients suit the solver's tolerances."""
_SOLVER_TOLERANCE = 1e-7
"""The solver's optimum may be too high by this share, so the bound is lowered by as much."""


def lower_bound_cents(history: HistoryCost, count: int, known_cents: int, solver: str, seconds: float) -> int:
    """Returns a cost that no selection of `count` boxes can beat. `known_cents` is the cost of one such selection.

    If the solver runs out of time, the bound is just the floor.
    """
    line_groups = np.count_nonzero(history.candidates.line_counts)
    chosen = cp.Variable(history.candidate_count, bounds=[0, 1])
    excess = cp.Variable(int(line_groups), nonneg=True)
    known_excess_cents = known_cents - history.floor_cents
    constraints = [
        *_choose_at_most(count, chosen),
        *_pay_for_a_chosen_box(_excess_by_largest_box(history), known_excess_cents, chosen, excess),
        *_pay_for_a_chosen_box(_excess_by_smallest_box(history), known_excess_cents, chosen, excess),
    ]
    outcome = minimise(cp.Problem(cp.Minimize(cp.sum(excess)), constraints), solver, seconds)
    least_excess_cents = int((outcome.bound or 0) * _CENTS_PER_MODEL_UNIT * (1 - _SOLVER_TOLERANCE))
    return min(known_cents, history.floor_cents + least_excess_cents)


def _choose_at_most(count: int, chosen: cp.Variable) -> list[cp.Constraint]:
    """The design has no more than `count` boxes."""
    boxes_chosen = cast(cp.Expression, cp.sum(chosen))
    return [boxes_chosen <= count]


def _pay_for_a_chosen_box(
    excess_cents: Integers, known_excess_cents: int, chosen: cp.Variable, excess: cp.Variable
) -> list[cp.Constraint]:
    """Each line group is assigned to chosen boxes, and pays at least the excess that goes with those boxes.

    `excess_cents` is by candidate and line group. An assignment that by itself costs more than a known selection
    cannot be part of the best one, so it gets no variable.
    """
    boxes, groups = np.nonzero(excess_cents <= known_excess_cents)
    assignments = len(groups)
    assigned = cp.Variable(assignments, nonneg=True)
    is_in_group = (np.ones(assignments), (groups, np.arange(assignments)))
    sum_by_group = cp.Constant(sparse.csr_array(is_in_group, shape=(excess.size, assignments)))
    assignment_excess = excess_cents[boxes, groups] / _CENTS_PER_MODEL_UNIT
    return [
        assigned <= chosen[boxes],
        sum_by_group @ assigned == 1,
        sum_by_group @ cp.multiply(assignment_excess, assigned) <= excess,
    ]


def _excess_by_largest_box(history: HistoryCost) -> Integers:
    """Returns the least excess by candidate and line group, if that candidate is the largest box in the packing."""
    rows = []
    with_boxes_so_far = history.empty_table
    for candidate in range(history.candidate_count):
        with_boxes_so_far = history.allowing([candidate], with_boxes_so_far)
        rows.append(_excess_using(history, candidate, with_boxes_so_far))
    return np.array(rows)


def _excess_by_smallest_box(history: HistoryCost) -> Integers:
    """Returns the least excess by candidate and line group, if that candidate is the smallest box in the packing."""
    candidates = range(history.candidate_count)
    return np.array([_excess_using(history, candidate, history.tables_from[candidate]) for candidate in candidates])


def _excess_using(history: HistoryCost, candidate: int, table: Integers) -> Integers:
    """Returns each line group's excess if its lines use this candidate once, and pack the rest as in the cost table."""
    candidates = history.candidates
    line_cents = table_requiring_box(table, candidates.cents[candidate], candidates.capacities[candidate])
    floor_line_cents = history.tables_from[0]
    excess_cents = (line_cents - floor_line_cents) * candidates.line_counts
    return excess_cents[candidates.line_counts > 0]
