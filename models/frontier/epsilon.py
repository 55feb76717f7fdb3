"""Methods that minimise the first objective under ever tighter limits on the others."""

import math
from collections.abc import Sequence
from dataclasses import replace

from .payoff import ends
from .results import Frontier, Point, Settings
from .session import FREE, Oracle, Session, covers, tolerance

_MOST_AUGMENTED = 1e9
"""Past this many distinct weighted values, a solver's tolerances could hide a step of the first objective."""


def epsilon_constraint(model: Oracle, settings: Settings | None = None) -> Frontier:
    """Every efficient point of two objectives, each found by stepping just past the last. The second needs a step."""
    session = Session(model, settings, two_objectives=True)
    _require_steps(model)
    return _Sweep(session, ends(session) if model.steps[0] else None, None).run()


def augmecon2(model: Oracle, settings: Settings | None = None, grid: int | None = None) -> Frontier:
    """AUGMECON2 (Mavrotas and Florios, 2013), for two or more objectives.

    By default the grid has each objective's own step, and the frontier is complete. `grid` divides the payoff table's
    ranges into that many intervals instead, which gives a sample.
    """
    if grid is None:
        _require_steps(model)
    elif grid < 1:
        raise ValueError("grid must be at least 1")
    session = Session(model, settings)
    return _Sweep(session, ends(session), grid).run()


def evenly_spaced(model: Oracle, points: int, settings: Settings | None = None) -> Frontier:
    """The best point under each of so many evenly spaced limits on the second objective. Some may coincide."""
    if points < 2:
        raise ValueError("points must be at least 2")
    session = Session(model, settings, two_objectives=True)
    found = ends(session, share=2 / points)
    if len(found) < 2 or found[0].values[1] <= found[1].values[1] + tolerance(found[1].values[1]):
        return session.frontier(found, exhaustive=False)
    last, high, low = found[0], found[0].values[1], found[1].values[1]
    for number in range(1, points - 1):
        limits, share = [FREE, high - (high - low) * number / (points - 1)], 1.5 / (points - 1 - number)
        if covers(last.values, limits):
            continue
        # A linear model's frontier falls strictly between its ends, so there no second solve is needed.
        exact = model.is_linear and session.proven
        if point := session.solve([1, 0], limits, share) if exact else session.lexicographic(0, limits, share):
            found.append(last := point)
        else:
            session.proven = False
    return session.frontier(found, exhaustive=False)


def _require_steps(model: Oracle) -> None:
    if None in model.steps[1:]:
        raise ValueError(
            "a complete frontier needs a step for each objective after the first: give Model its steps, "
            "or use corners, evenly_spaced or a grid"
        )


class _Sweep:
    """Nested loops over the limits, the last objective outermost.

    Each loop starts with no limit, which is a valid outer bound where the payoff table's is not. It then jumps to the
    first limit that one of the points just found breaks, and ends where that is below the ideal or infeasible.
    """

    def __init__(self, session: Session, rows: list[Point] | None, grid: int | None) -> None:
        self.session, self.rows, self.grid = session, rows or [], grid
        self.finished = rows is not None and (len(rows) < session.count or not session.proven)
        self.ideal = [row.values[objective] for objective, row in enumerate(self.rows)] or [-FREE] * session.count
        self.ranges = [max(r.values[k] for r in self.rows) - self.ideal[k] for k in range(len(self.rows))]
        self.solved: list[tuple[Sequence[float], Point | None]] = []
        self.steps = session.model.steps
        self.weights, self.augmented = session.only(0), False

    def run(self) -> Frontier:
        session = self.session
        if self.rows and not self.finished:
            self.solved.append(([FREE] * session.count, self.rows[0]))
            self._augment()
        if not self.finished:
            self._loop(session.count - 1, [FREE] * session.count)
        found = [point for _, point in self.solved if point]
        if not session.proven and not self.augmented:  # A point that ties in the first objective may be unfound.
            settled = found[:-1] if session.count == 2 else []
            while settled and found[len(settled)].status != "optimal":
                settled.pop()
            found = [*settled, *(replace(point, status="feasible") for point in found[len(settled) :])]
        return session.frontier([*self.rows, *found], exhaustive=self.grid is None)

    def _augment(self) -> None:
        """Rewards slack by less than one step of the first objective, so that each solve gives an efficient point."""
        session, steps = self.session, self.steps
        if steps[0] is None or None in steps:
            return
        ranges = list(self.ranges)
        for objective in range(1, session.count) if session.count > 2 else ():
            try:
                worst = session.solve([-weight for weight in session.only(objective)])
            except ValueError:  # It has no worst value.
                return
            ranges[objective] = worst.values[objective] - self.ideal[objective] if worst else FREE
        scale = 1 + sum(span / (step or 1) for span, step in zip(ranges[1:], steps[1:], strict=True))
        if scale * max(abs(row.values[0]) for row in self.rows) / steps[0] <= _MOST_AUGMENTED:
            self.weights = [(scale if k == 0 else 1) / (step or 1) for k, step in enumerate(steps)]
            self.augmented = True

    def _loop(self, objective: int, limits: list[float]) -> list[Point]:
        if objective == 0:
            return [point] if (point := self._best(limits)) else []
        used, limits = [], list(limits)
        while not self.finished and (points := self._loop(objective - 1, limits)):
            used += points
            limit = self._just_past(objective, max(point.values[objective] for point in points))
            if limit < self.ideal[objective] - tolerance(self.ideal[objective]):
                break
            if limit >= limits[objective]:  # The solver's tolerances let through a point that breaks its limit.
                self.session.proven = False
                break
            limits[objective] = limit
        return used

    def _just_past(self, objective: int, value: float) -> float:
        if self.grid is None:
            return value - 0.9 * (self.steps[objective] or 0)
        interval, above = self.ranges[objective] / self.grid, value - self.ideal[objective] - 10 * tolerance(value)
        if interval <= tolerance(value):
            return self.ideal[objective] if above > 0 else -FREE
        return self.ideal[objective] + min(self.grid, math.ceil(above / interval) - 1) * interval

    def _best(self, limits: list[float]) -> Point | None:
        """What looser limits gave holds here too, if it was nothing or fits."""
        for earlier, point in reversed(self.solved):
            if covers(limits, earlier) and (point is None or covers(point.values, limits)):
                return point
        if self.grid and not self.augmented:
            point = self.session.lexicographic(0, limits)
        else:
            point = self.session.solve(self.weights, limits)
        self.finished = point is None and not self.session.proven
        self.solved.append((tuple(limits), point))
        return point
