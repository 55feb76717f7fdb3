"""A lower bound from the linear model of the arcs, which gains capacity cuts and further arcs round by round.

It calls HiGHS directly, because it is solved hundreds of times and CVXPY cannot start from the last basis. The bound is
worked out from the duals over all arcs, so it is valid wherever the rounds are cut short.
"""

from typing import NamedTuple

import highspy
import numpy as np
from scipy import sparse

from ..deadline import Deadline
from .arc_constraints import cost_rows, routing_rows, stacked
from .arcs import OUTSIDE, Arcs
from .capacity_cuts import CapacityCuts, violated_cuts
from .goal import Goal

_MOST_ARCS_AT_ONCE = 12_000
"""Up to this many arcs, the linear model is quick with all of them from the start."""
_NEAREST_STOPS = 8
"""A larger model starts with the arcs from each stop to about so many neighbours, as good routes use few others."""
_NEW_ARCS_PER_STOP = 2
"""A round adds at most this many arcs for each stop, since the next duals make many of the others needless."""
_REDUCED_COST_NOISE = 1e-7
"""A reduced cost must be below zero by more than HiGHS's tolerance for its arc to be worth adding."""
_STALL_ROUNDS = 6
_STALL_CHANGE = 2e-5
"""No more cuts are sought once the objective has moved by less than this share over the last _STALL_ROUNDS values."""
_SLACK_OF_IDLE_CUT = 0.3
"""A cut with this much slack, in arcs, is unlikely to bind again soon."""


class LowerBound(NamedTuple):
    value: float
    """No solution within the goal's limits costs less than this. It is infinite if there is no such solution."""
    reduced_costs: np.ndarray
    """For each arc, a solution that uses it costs at least this much more than `value`."""


class Relaxation:
    """The linear model in HiGHS. Its columns are the active arcs, and its rows are the fixed rows and then the cuts."""

    def __init__(self, arcs: Arcs) -> None:
        self.arcs = arcs
        self.cuts = CapacityCuts.none(arcs.instance.stop_count)
        self._active_arcs = np.zeros(0, np.int64)
        fixed_rows = stacked(cost_rows(arcs), routing_rows(arcs))
        self._fixed_matrix = sparse.csc_array(fixed_rows.matrix)
        self._lower = fixed_rows.lower
        self._upper = fixed_rows.upper
        self._fixed_row_count = len(fixed_rows.lower)

        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._add_rows(sparse.csr_array((self._fixed_row_count, 0)), self._lower, self._upper)
        self.add_arcs(_starting_arcs(arcs))

    def add_arcs(self, arc_numbers: np.ndarray) -> None:
        """Gives each of these arcs that is not yet active a column, between 0 and 1. Each solve sets its cost."""
        new_arcs = np.setdiff1d(arc_numbers, self._active_arcs)
        count = len(new_arcs)
        if count == 0:
            return
        blocks = [self._fixed_matrix[:, new_arcs], self.cuts.coefficients(self.arcs, new_arcs)]
        columns = sparse.csc_array(sparse.vstack(blocks, format="csc"))
        costs = np.zeros(count)
        lower = np.zeros(count)
        upper = np.ones(count)
        self._highs.addCols(count, costs, lower, upper, *_as_highs_arguments(columns))
        self._active_arcs = np.concatenate([self._active_arcs, new_arcs])

    def lower_bound(self, goal: Goal, enough: float, seconds: float) -> LowerBound:
        """The best bound of any round. The rounds end when it is `enough`, the time is up, or there is nothing to add.

        A model that lacks arcs may be infeasible only for that reason, so it is tried again with all of them.
        """
        deadline = Deadline(seconds)
        costs = goal.transport_weight * self.arcs.transport + goal.hiring_weight * self.arcs.hiring
        self._limit_costs(goal)
        best = LowerBound(0.0, np.zeros(self.arcs.count))
        objectives: list[float] = []
        while best.value < enough and not deadline.has_passed():
            status = self._solve(costs, deadline)
            if status == highspy.HighsModelStatus.kInfeasible:
                if len(self._active_arcs) == self.arcs.count:
                    return best._replace(value=np.inf)
                self.add_arcs(np.arange(self.arcs.count))
                continue
            if status != highspy.HighsModelStatus.kOptimal:
                break
            solution = self._highs.getSolution()
            value, reduced_costs = self._lagrangian_bound(costs, np.array(solution.row_dual))
            if value > best.value:
                best = LowerBound(value, np.maximum(reduced_costs, 0))
            objectives.append(float(costs[self._active_arcs] @ np.array(solution.col_value)))
            if not self._add_cuts_and_arcs(solution, reduced_costs, seek_cuts=not _has_stalled(objectives)):
                break
        return best

    def _limit_costs(self, goal: Goal) -> None:
        """Sets the goal's limits on the first two rows, which add up the transport cost and the hiring cost."""
        for row, limit in enumerate(goal.limits):
            self._upper[row] = limit
            self._highs.changeRowBounds(row, -np.inf, limit)

    def _solve(self, costs: np.ndarray, deadline: Deadline) -> highspy.HighsModelStatus:
        """Solves the model for these costs of the arcs, from its last basis, and returns how that ended."""
        column_count = len(self._active_arcs)
        self._highs.changeColsCost(column_count, np.arange(column_count), costs[self._active_arcs])
        # HiGHS holds its time limit against the time of all its runs together.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.seconds_left())
        self._highs.run()
        return self._highs.getModelStatus()

    def _lagrangian_bound(self, costs: np.ndarray, duals: np.ndarray) -> tuple[float, np.ndarray]:
        """The bound that these duals prove over all arcs, active or not, and each arc's reduced cost.

        Any duals of the right signs give a bound: what they make the rows' limits worth, plus every negative reduced
        cost, as each arc is used at most once. A dual with the wrong sign, from the solver's noise, is taken as 0.
        """
        fixed_duals = duals[: self._fixed_row_count]
        binding_limits = np.where(fixed_duals > 0, self._lower, self._upper)
        has_limit = np.isfinite(binding_limits)
        fixed_duals = np.where(has_limit, fixed_duals, 0)
        binding_limits = np.where(has_limit, binding_limits, 0)
        cut_duals = np.minimum(duals[self._fixed_row_count :], 0)

        reduced_costs = costs - self._fixed_matrix.T @ fixed_duals - self.cuts.dual_sums(self.arcs, cut_duals)
        worth_of_limits = fixed_duals @ binding_limits + cut_duals @ self.cuts.most_arcs_inside
        return float(worth_of_limits + np.minimum(reduced_costs, 0).sum()), reduced_costs

    def _add_cuts_and_arcs(self, solution: highspy.HighsSolution, reduced_costs: np.ndarray, seek_cuts: bool) -> bool:
        """Readies the model for another round, and returns whether anything was added that makes one worth solving."""
        self._drop_idle_cuts(np.array(solution.row_value)[self._fixed_row_count :])
        new_cut_count = self._add_violated_cuts(np.array(solution.col_value)) if seek_cuts else 0
        new_arcs = self._most_promising_arcs(reduced_costs)
        self.add_arcs(new_arcs)
        return new_cut_count > 0 or len(new_arcs) > 0

    def _most_promising_arcs(self, reduced_costs: np.ndarray) -> np.ndarray:
        """The inactive arcs with the most negative reduced costs. Only such arcs could lower the objective."""
        inactive_costs = reduced_costs.copy()
        inactive_costs[self._active_arcs] = 0
        negative_count = (inactive_costs < -_REDUCED_COST_NOISE).sum()
        most_new_arcs = _NEW_ARCS_PER_STOP * self.arcs.instance.stop_count
        return np.argsort(inactive_costs)[: min(most_new_arcs, negative_count)]

    def _drop_idle_cuts(self, arcs_inside: np.ndarray) -> None:
        """Drops the cuts that are far from binding, once they outnumber the stops, to keep the model small."""
        idle_cuts = np.flatnonzero(arcs_inside < self.cuts.most_arcs_inside - _SLACK_OF_IDLE_CUT)
        if len(idle_cuts) > self.arcs.instance.stop_count:
            self._highs.deleteRows(len(idle_cuts), idle_cuts + self._fixed_row_count)
            self.cuts = self.cuts.without(idle_cuts)

    def _add_violated_cuts(self, arc_use: np.ndarray) -> int:
        """Adds cuts that this use of the active arcs breaks, and returns their number."""
        new_cuts = violated_cuts(self.arcs, self._active_arcs, arc_use)
        no_lower_limits = np.full(new_cuts.count, -np.inf)
        self._add_rows(new_cuts.coefficients(self.arcs, self._active_arcs), no_lower_limits, new_cuts.most_arcs_inside)
        self.cuts = self.cuts.followed_by(new_cuts)
        return new_cuts.count

    def _add_rows(self, matrix: sparse.csr_array, lower: np.ndarray, upper: np.ndarray) -> None:
        """Gives HiGHS the rows `lower <= matrix @ active arcs <= upper`."""
        self._highs.addRows(len(lower), lower, upper, *_as_highs_arguments(matrix))


def _as_highs_arguments(matrix: sparse.csr_array | sparse.csc_array) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """A sparse matrix as HiGHS takes it: the count of entries, each row's or column's start, the indices and values."""
    return matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data


def _starting_arcs(arcs: Arcs) -> np.ndarray:
    """All arcs if they are few. Otherwise the first and last legs, and the arcs from each stop to its neighbours."""
    if arcs.count <= _MOST_ARCS_AT_ONCE:
        return np.arange(arcs.count)
    km = arcs.instance.km
    neighbourhood_km = np.sort(km, axis=1)[:, min(_NEAREST_STOPS, arcs.instance.stop_count - 1)]
    leads_to_neighbour = km[arcs.tail, arcs.head] <= neighbourhood_km[arcs.tail]
    is_first_or_last_leg = (arcs.tail == OUTSIDE) | (arcs.head == OUTSIDE)
    return np.flatnonzero(is_first_or_last_leg | leads_to_neighbour)


def _has_stalled(objectives: list[float]) -> bool:
    """Whether the objective has hardly moved in the last rounds, so that more cuts are not worth their time."""
    if len(objectives) <= _STALL_ROUNDS:
        return False
    latest = objectives[-1]
    return abs(latest - objectives[-_STALL_ROUNDS]) < _STALL_CHANGE * latest
