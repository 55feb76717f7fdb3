"""The nested loops over limits that the epsilon-constraint method and AUGMECON2 share."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .points import is_no_worse, tolerance
from .results import Frontier, Point
from .session import Session

LARGEST_AUGMENTED_VALUE = 1e9
"""Past this many distinct weighted values, a solver's tolerances could hide a step of the first objective."""
SHARE_OF_A_STEP = 0.9
"""A new limit lies this much of a step below a point: far enough to cut it off, with room for the next value."""
GRID_MARGIN_IN_TOLERANCES = 10
"""A value this little above a grid line counts as on it, so that the next limit is surely a lower line."""


class PastSolve(NamedTuple):
    limits: Sequence[float]
    point: Point | None
    """The best point within the limits, or None if none was found."""


class LimitSweep:
    """Minimises the first objective inside nested loops over the limits on the others, the last objective outermost.

    Each loop starts with no limit, which is a valid outer bound where the payoff table's is not. It then jumps to the
    first limit that one of the points just found breaks, and ends where that is below the ideal or infeasible.
    """

    def __init__(self, session: Session, payoff: list[Point] | None, grid: int | None) -> None:
        """`payoff` is None if no payoff table was sought. `grid` is None if the limits are to move by steps."""
        self.session = session
        self.payoff = payoff or []
        self.grid = grid
        self.steps = session.model.steps
        self.past_solves: list[PastSolve] = []
        self.augmented_weights: list[float] | None = None

        # A payoff table that is short or unproven means that the model is infeasible or that the time has run out.
        self.stopped = payoff is not None and (len(payoff) < session.objective_count or not session.proven)
        self.ideal = [-math.inf] * session.objective_count
        self.ranges = [math.inf] * session.objective_count
        for objective, best_row in enumerate(self.payoff):
            worst_in_table = max(row.values[objective] for row in self.payoff)
            self.ideal[objective] = best_row.values[objective]
            self.ranges[objective] = worst_in_table - self.ideal[objective]

    def run(self) -> Frontier:
        """Sweeps the limits, and returns the frontier of the points found and the payoff table's rows."""
        session = self.session
        if self.payoff and not self.stopped:
            self.past_solves.append(PastSolve(session.no_limits(), self.payoff[0]))
            self.augmented_weights = self._find_augmented_weights()
        if not self.stopped:
            self._sweep(session.objective_count - 1, session.no_limits())

        found = [solve.point for solve in self.past_solves if solve.point]
        if not session.proven and self.augmented_weights is None:
            found = self._mark_unconfirmed(found)
        return session.frontier([*self.payoff, *found], exhaustive=self.grid is None)

    def _mark_unconfirmed(self, found: list[Point]) -> list[Point]:
        """Returns the points of a sweep that was cut short, with those that may be dominated marked as feasible.

        Without augmented weights, a point may tie in the first objective with a better one that was never reached.
        With two objectives a later optimal solve would have found that one, so it confirms all the points before it.
        """
        confirmed = 0
        if self.session.objective_count == 2:
            optimal_positions = [position for position, point in enumerate(found) if point.status == "optimal"]
            confirmed = max(optimal_positions, default=0)
        unconfirmed = [replace(point, status="feasible") for point in found[confirmed:]]
        return found[:confirmed] + unconfirmed

    def _find_augmented_weights(self) -> list[float] | None:
        """Returns weights under which one solve gives an efficient point, or None if no such weights are safe.

        Each objective is counted in its own steps, and one step of the first outweighs the whole ranges of all the
        others. So the first objective is still minimised, and the others only break its ties.
        """
        steps = [step for step in self.steps if step is not None]
        if len(steps) < len(self.steps):
            return None
        ranges = self._ranges_on_frontier()
        first_weight = 1 + sum(span / step for span, step in zip(ranges[1:], steps[1:], strict=True))
        largest_first_value = max(abs(row.values[0]) for row in self.payoff)
        if first_weight * largest_first_value / steps[0] <= LARGEST_AUGMENTED_VALUE:
            return [first_weight / steps[0], *(1 / step for step in steps[1:])]
        return None

    def _ranges_on_frontier(self) -> list[float]:
        """Returns how far each objective after the first can lie above its ideal at an efficient point.

        The payoff table gives this for two objectives only. With more, each one is maximised to find its worst value.
        A range that cannot be found is infinite.
        """
        ranges = list(self.ranges)
        if self.session.objective_count == 2:
            return ranges
        for objective in range(1, self.session.objective_count):
            maximising = [-weight for weight in self.session.weights_for(objective)]
            try:
                worst = self.session.solve(maximising)
            except ValueError:  # The objective is unbounded, so the remaining ranges no longer matter.
                ranges[objective] = math.inf
                break
            ranges[objective] = worst.values[objective] - self.ideal[objective] if worst else math.inf
        return ranges

    def _sweep(self, objective: int, outer_limits: list[float]) -> list[Point]:
        """Returns the points met while the limit on this objective tightens, with all lower objectives swept inside.

        A limit that every point of the last inner sweep still meets would give the same points again. So the next
        limit is the first that cuts off the worst of them.
        """
        if objective == 0:
            point = self._best_within(outer_limits)
            return [point] if point else []

        limits = list(outer_limits)
        ideal = self.ideal[objective]
        found = []
        while not self.stopped:
            points = self._sweep(objective - 1, limits)
            if not points:
                break
            found += points
            worst = max(point.values[objective] for point in points)
            next_limit = self._limit_below(objective, worst)
            if next_limit < ideal - tolerance(ideal):
                break
            if next_limit >= limits[objective]:  # The solver's tolerances let through a point that breaks its limit.
                self.session.proven = False
                break
            limits[objective] = next_limit
        return found

    def _limit_below(self, objective: int, value: float) -> float:
        """Returns the next limit that cuts off this value: almost a step below it, or the next line of the grid."""
        if self.grid is None:
            return value - SHARE_OF_A_STEP * (self.steps[objective] or 0)

        ideal = self.ideal[objective]
        interval = self.ranges[objective] / self.grid
        above_ideal = value - ideal - GRID_MARGIN_IN_TOLERANCES * tolerance(value)
        if interval <= tolerance(value):  # The payoff table shows no range, so the grid's only line is the ideal.
            return ideal if above_ideal > 0 else -math.inf
        line_below = math.ceil(above_ideal / interval) - 1
        return ideal + min(self.grid, line_below) * interval

    def _best_within(self, limits: list[float]) -> Point | None:
        """Returns the best point within the limits, and solves the model only if no past solve gives the answer.

        If looser limits allowed no point, these allow none. If their best point meets these limits, it is best here.
        """
        for past in reversed(self.past_solves):
            was_looser = is_no_worse(limits, past.limits)
            if was_looser and (past.point is None or is_no_worse(past.point.values, limits)):
                return past.point

        point = self._solve(limits)
        self.stopped = point is None and not self.session.proven
        self.past_solves.append(PastSolve(tuple(limits), point))
        return point

    def _solve(self, limits: list[float]) -> Point | None:
        """Minimises the first objective within the limits, and breaks its ties in the cheapest way that is right.

        A sweep by steps may leave a tie unbroken, as a later limit finds the better point. A grid could skip that
        point, so there the tie is broken at once.
        """
        if self.augmented_weights is not None:
            return self.session.solve(self.augmented_weights, limits)
        if self.grid:
            return self.session.solve_lexicographically(0, limits)
        return self.session.solve(self.session.weights_for(0), limits)
