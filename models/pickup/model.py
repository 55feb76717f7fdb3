"""The thesis's load-flow model in CVXPY, on the arcs that the relaxation cannot rule out."""

import math
from collections.abc import Sequence
from typing import Any

import cvxpy as cp
import numpy as np

from .arcs import OUTSIDE
from .instance import Solution
from .relaxation import Relaxation


class LoadFlow:
    def __init__(self, relaxation: Relaxation, columns: Any, limits: Sequence[float]) -> None:
        self.arcs = arcs = relaxation.arcs
        self.columns = columns
        self.used = cp.Variable(len(columns), boolean=True)
        self.transport, self.hiring = arcs.transport[columns] @ self.used, arcs.hiring[columns] @ self.used
        self.constraints = [
            cost <= most for cost, most in zip((self.transport, self.hiring), limits, strict=True) if most < math.inf
        ]
        self._visit_stops_with_the_fleet()
        self._carry_the_load()
        if len(relaxation.sets):
            self.constraints.append(relaxation.inside(relaxation.sets, columns) @ self.used <= relaxation.most_inside)

    def _visit_stops_with_the_fleet(self) -> None:
        matrix, lower, upper = self.arcs.rows()
        matrix, equal = matrix[:, self.columns].tocsr(), lower == upper
        limited = ~equal & np.isfinite(upper)
        self.constraints += [
            matrix[equal] @ self.used == lower[equal],
            matrix[~equal] @ self.used >= lower[~equal],
            matrix[limited] @ self.used <= upper[limited],
        ]

    def _carry_the_load(self) -> None:
        """The load grows at each stop, which also rules out loops."""
        arcs, columns, case = self.arcs, self.columns, self.arcs.case
        demand, load = np.append(case.demand, 0), cp.Variable(len(columns), nonneg=True)
        tail, head = arcs.tail[columns], arcs.head[columns]
        entering, leaving = (arcs.summing(end, case.size)[:, columns] for end in (arcs.head, arcs.tail))
        self.constraints += [
            (leaving - entering) @ load == cp.multiply(case.demand, entering @ self.used),
            load >= cp.multiply(demand[tail], self.used),
            load <= cp.multiply((arcs.capacity[columns] - demand[head]) * (tail != OUTSIDE), self.used),
        ]

    def solution(self) -> Solution | None:
        found = self.arcs.case.solution(self.arcs.routes(self.columns[np.asarray(self.used.value) > 0.5]))
        return found if found and found.pallets >= self.arcs.case.pallets else None
