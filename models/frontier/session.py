"""The solves of one frontier method: their shared clock, their count, and whether each ended in a proof.

A session minimises every objective. It turns values back into the user's own signs only in the results.
"""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, Protocol

from ..solving.milp import relative_gap
from .points import is_no_worse, nondominated, tolerance, weighted_sum
from .results import Frontier, Point, Settings, Status

Answer = Point | Literal["infeasible", "stopped"]
"""The answer to one solve. `stopped` means that the time ran out before any point was found."""

FREE = math.inf
"""The limit of an objective that may take any value."""

SLACKS_TO_TRY = (0, 1e-3, 1, 100)
"""How far an objective may rise above its optimum while the next is minimised, as multiples of the tolerance.

Rounding can make a solver deny that its own optimum is feasible, so the slack grows from none until it is accepted.
"""


class Oracle(Protocol):
    """Anything that can solve a model: a `Model`, or a job's own algorithm, such as one that adds columns or cuts."""

    @property
    def signs(self) -> tuple[int, ...]:
        """For each objective, 1 if the user minimises it and -1 if the user maximises it."""
        ...

    @property
    def steps(self) -> tuple[float | None, ...]:
        """For each objective, the least difference between two of its values, or None if that is not known."""
        ...

    @property
    def is_linear(self) -> bool:
        """Whether the model has no integer variables."""
        ...

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """Returns the point with the least weighted sum among those that have no objective above its limit."""
        ...


def with_bound(point: Point, weights: Sequence[float], bound: float | None) -> Point:
    """Returns the point marked as not proven best, with the gap between its weighted sum and a lower bound on that."""
    gap = relative_gap(weighted_sum(weights, point), bound)
    return replace(point, status="feasible", gap=gap)


def require_two_objectives(model: Oracle) -> None:
    if len(model.signs) != 2:
        raise ValueError("this method takes two objectives: use augmecon2 for more")


class Session:
    """Solves a model many times within one time limit, and keeps track of what has been proven."""

    def __init__(self, model: Oracle, settings: Settings | None) -> None:
        settings = settings or Settings()
        self.model = model
        self.objective_count = len(model.signs)
        self.solves = 0
        self.proven = True
        """Whether every solve so far has ended in a proof, either of an optimum or of infeasibility."""
        self._first_objective_gap: float | None = None
        self._solver = settings.solver.upper()
        self._stop_at = time.monotonic() + settings.time_limit_seconds

    def weights_for(self, objective: int) -> list[float]:
        """Returns the weights that minimise this objective and ignore the others."""
        weights = [0.0] * self.objective_count
        weights[objective] = 1.0
        return weights

    def no_limits(self) -> list[float]:
        return [FREE] * self.objective_count

    def solve(
        self, weights: Sequence[float], limits: Sequence[float] | None = None, time_share: float = 1
    ) -> Point | None:
        """Returns the point with the least weighted sum within the limits, using at most a share of the time left.

        None means either that no point exists or that the time ran out. A time-out also clears `proven`.
        """
        limits = limits or self.no_limits()
        seconds = (self._stop_at - time.monotonic()) * min(time_share, 1)
        answer: Answer = "stopped"
        if seconds > 0:
            self.solves += 1
            answer = self.model.minimise(weights, limits, self._solver, seconds)

        if not isinstance(answer, Point):
            if answer != "infeasible":
                self.proven = False
            return None
        if answer.status != "optimal":
            self.proven = False
        if list(weights) == self.weights_for(0) and list(limits) == self.no_limits():
            self._first_objective_gap = answer.gap
        return answer

    def solve_lexicographically(
        self, first: int, limits: Sequence[float] | None = None, time_share: float = 1
    ) -> Point | None:
        """Returns the point that is best in objective `first`, with ties broken by the other objectives in order.

        Breaking the ties makes the point efficient. If a tie cannot be broken with proof, the best point so far is
        returned as merely feasible.
        """
        limits = list(limits or self.no_limits())
        best = self.solve(self.weights_for(first), limits, time_share)
        if best is None or best.status != "optimal":
            return best

        last_minimised = first
        for objective in range(self.objective_count):
            if objective == first:
                continue
            limits[last_minimised] = best.values[last_minimised]
            better = self._break_tie(objective, last_minimised, limits, time_share)
            if better is None or better.status != "optimal":
                self.proven = False
                if better and is_no_worse(better.values, best.values):
                    best = better
                return replace(best, status="feasible")
            best = better
            last_minimised = objective
        return best

    def _break_tie(self, objective: int, held: int, limits: list[float], time_share: float) -> Point | None:
        """Returns the best point in `objective` while the objective `held` stays at its optimum, `limits[held]`.

        That limit is loosened in place until the solver accepts it, so that later solves use the accepted limit too.
        """
        optimum = limits[held]
        for slack in SLACKS_TO_TRY:
            limits[held] = optimum + slack * tolerance(optimum)
            was_proven = self.proven
            point = self.solve(self.weights_for(objective), limits, time_share)
            timed_out = was_proven and not self.proven
            if point or timed_out:
                return point
        return None

    def in_user_signs(self, point: Point) -> Point:
        """Returns the point with each maximised objective negated back. Adding 0.0 turns -0.0 into 0.0."""
        values = (sign * value + 0.0 for sign, value in zip(self.model.signs, point.values, strict=True))
        return replace(point, values=tuple(values))

    def status(self, has_points: bool) -> Status:
        """Returns the status of a result. Finding no point shows infeasibility only if no solve timed out."""
        if has_points:
            return "optimal" if self.proven else "feasible"
        return "infeasible" if self.proven else "stopped"

    def frontier(self, points: Iterable[Point], exhaustive: bool) -> Frontier:
        """Returns the frontier of the points found. `exhaustive` says that the method looks for every point.

        A method that only samples still finds the best point of each objective. If those are all one point, no other
        point is efficient, so that frontier is complete too.
        """
        kept = tuple(self.in_user_signs(point) for point in nondominated(points))
        return Frontier(
            points=kept,
            status=self.status(has_points=bool(kept)),
            complete=self.proven and (exhaustive or len(kept) <= 1),
            solves=self.solves,
            gap=self._first_objective_gap,
        )
