"""A lower bound: the linear model of the arcs, with rounded capacity cuts, and arcs added as they pay.

It calls HiGHS directly, as it is solved hundreds of times and CVXPY cannot start from the last basis. The bound is
worked out from the duals over all arcs, so it is valid wherever the rounds are cut short.
"""

import time
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from .arcs import Arcs

_NEAREST, _ALL_AT_ONCE, _CUTS_IN_A_ROUND, _STALLED = 8, 12_000, 100, 2e-5


class Relaxation:
    def __init__(self, arcs: Arcs) -> None:
        self.arcs, self.size = arcs, arcs.case.size
        matrix, lower, upper = arcs.rows()
        self.matrix: Any = sparse.vstack([sparse.csr_array([arcs.transport, arcs.hiring]), matrix], format="csc")
        self.lower, self.upper = np.r_[-np.inf, -np.inf, lower], np.r_[np.inf, np.inf, upper]
        self.sets = np.zeros((0, self.size + 1), bool)
        """For each cut its stops. The last column is for OUTSIDE."""
        self.most_inside, self.active = np.zeros(0), np.zeros(0, np.int64)
        self.highs: Any = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.addRows(len(self.lower), self.lower, self.upper, 0, [], [], [])
        nearest = np.sort(arcs.case.km, axis=1)[:, min(_NEAREST, self.size - 1)]
        near = arcs.case.km[arcs.tail, arcs.head] <= nearest[arcs.tail]
        self.add_arcs(np.flatnonzero(~arcs.inner | near | (arcs.count <= _ALL_AT_ONCE)))

    def inside(self, sets: Any, columns: Any) -> Any:
        """The cuts' coefficients."""
        return sparse.csr_array(sets[:, self.arcs.tail[columns]] & sets[:, self.arcs.head[columns]], dtype=float)

    def add_arcs(self, columns: Any) -> None:
        if len(new := np.setdiff1d(columns, self.active)):
            block: Any = sparse.vstack([self.matrix[:, new], self.inside(self.sets, new)], format="csc")
            zeros = np.zeros(len(new))
            self.highs.addCols(
                len(new), zeros, zeros, zeros + 1, block.nnz, block.indptr[:-1], block.indices, block.data
            )
            self.active = np.r_[self.active, new]

    def bound(
        self, weights: Sequence[float], limits: Sequence[float], enough: float, seconds: float
    ) -> tuple[float, Any]:
        """The bound, infinite if there is no plan, and by how much at least the use of each arc raises it."""
        stop_at, arcs, highs = time.monotonic() + seconds, self.arcs, self.highs
        costs = weights[0] * arcs.transport + weights[1] * arcs.hiring
        best, values = (0.0, np.zeros(arcs.count)), list[float]()
        self.upper[:2] = limits
        for row, limit in enumerate(limits):
            highs.changeRowBounds(row, -np.inf, limit)
        while best[0] < enough and time.monotonic() < stop_at:
            highs.changeColsCost(len(self.active), np.arange(len(self.active)), costs[self.active])
            highs.setOptionValue("time_limit", highs.getRunTime() + stop_at - time.monotonic())
            highs.run()
            if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
                if len(self.active) == arcs.count:
                    return np.inf, best[1]
                self.add_arcs(np.arange(arcs.count))
                continue
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            solution = highs.getSolution()
            duals, used = np.array(solution.row_dual), np.array(solution.col_value)
            value, reduced = self._lagrangian(costs, duals)
            best = max(best, (value, np.maximum(reduced, 0)), key=lambda pair: pair[0])
            reduced[self.active] = 0
            wanted = np.argsort(reduced)[: min(2 * self.size, (reduced < -1e-7).sum())]
            values.append(float(costs[self.active] @ used))
            stalled = len(values) > 6 and abs(values[-1] - values[-6]) < _STALLED * values[-1]
            self._drop_slack_cuts(np.array(solution.row_value)[len(self.lower) :])
            if not ((not stalled and self._add_cuts(used)) or len(wanted)):
                break
            self.add_arcs(wanted)
        return best

    def _lagrangian(self, costs: Any, duals: Any) -> tuple[float, Any]:
        own, of_cuts = duals[: len(self.lower)], np.minimum(duals[len(self.lower) :], 0)
        sides = np.where(own > 0, self.lower, self.upper)
        own, sides = np.where(np.isfinite(sides), own, 0), np.nan_to_num(sides, posinf=0, neginf=0)
        sets = sparse.csr_array(self.sets[of_cuts < 0], dtype=float)
        shared = (sets.T @ sparse.diags_array(of_cuts[of_cuts < 0]) @ sets).toarray()
        reduced = costs - self.matrix.T @ own - shared[self.arcs.tail, self.arcs.head]
        return float(own @ sides + of_cuts @ self.most_inside + np.minimum(reduced, 0).sum()), reduced

    def _drop_slack_cuts(self, activity: Any) -> None:
        if len(slack := np.flatnonzero(activity < self.most_inside - 0.3)) > self.size:
            self.highs.deleteRows(len(slack), slack + len(self.lower))
            self.sets, self.most_inside = np.delete(self.sets, slack, axis=0), np.delete(self.most_inside, slack)

    def _add_cuts(self, used: Any) -> bool:
        """The arcs inside a set number at most its stops less the vehicles that it needs.

        From each stop a set grows by the stop most tied to it, and gives the stage at which it was most in breach.
        """
        arcs, size, demand = self.arcs, self.size, self.arcs.case.demand
        ties, seeds = np.zeros((size + 1, size + 1)), np.arange(size)
        np.add.at(ties, (arcs.tail[self.active], arcs.head[self.active]), used)
        ties = (ties + ties.T)[:size, :size]
        joined, pull, inside, load = np.full((size, size), size), np.zeros((size, size)), np.zeros(size), np.zeros(size)
        breach, stage, newest, largest = np.full(size, 1e-3), np.full(size, -1), seeds, arcs.capacity.max()
        for step in range(size):
            inside, load = inside + pull[seeds, newest], load + demand[newest]
            joined[seeds, newest], pull[seeds, newest] = step, -np.inf
            pull += ties[newest]
            over = inside - (step + 1 - np.ceil(load / largest))
            stage[over > breach + 1e-6], breach = step, np.maximum(breach, over)
            newest = pull.argmax(axis=1)
        found = np.flatnonzero(stage >= 0)
        sets, first = np.unique(joined[found] <= stage[found, np.newaxis], axis=0, return_index=True)
        sets = sets[np.argsort(-breach[found][first] / np.sqrt(sets.sum(axis=1)), kind="stable")[:_CUTS_IN_A_ROUND]]
        most = sets.sum(axis=1) - np.ceil(sets @ demand / largest)
        block = self.inside(sets := np.pad(sets, ((0, 0), (0, 1))), self.active)
        self.highs.addRows(len(sets), most - np.inf, most, block.nnz, block.indptr[:-1], block.indices, block.data)
        self.sets, self.most_inside = np.r_[self.sets, sets], np.r_[self.most_inside, most]
        return len(sets) > 0
