"""What all methods share: one clock, a count of solves, and whether each ended in a proof.

Inside the package every objective is minimised. `signs` turns values back into the user's.
"""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, Protocol

from ..solving.milp import relative_gap
from .results import Frontier, Point, Settings

Answer = Point | Literal["infeasible", "stopped"]
FREE = math.inf


class Oracle(Protocol):
    """A `Model`, or a job's own way to solve one, such as by adding columns or cuts."""

    @property
    def signs(self) -> tuple[int, ...]: ...

    @property
    def steps(self) -> tuple[float | None, ...]: ...

    @property
    def is_linear(self) -> bool: ...

    def minimise(self, weights: Sequence[float], limits: Sequence[float], solver: str, seconds: float) -> Answer:
        """The least weighted sum with no objective above its limit."""
        ...


def tolerance(value: float) -> float:
    """Two values that are closer than this are one value to a solver."""
    return 1e-7 + 1e-11 * abs(value)


def covers(a: Sequence[float], b: Sequence[float]) -> bool:
    """Whether a is no worse than b in any objective."""
    return all(x <= y + tolerance(y) for x, y in zip(a, b, strict=True))


def weighted(weights: Sequence[float], point: Point) -> float:
    return sum(weight * value for weight, value in zip(weights, point.values, strict=True))


def with_bound(point: Point, weights: Sequence[float], bound: float | None) -> Point:
    """A point that is not proven best for these weights."""
    return replace(point, status="feasible", gap=relative_gap(weighted(weights, point), bound))


def efficient(points: Iterable[Point]) -> list[Point]:
    kept: list[Point] = []
    for point in sorted(points, key=lambda point: point.status != "optimal"):
        if not any(covers(other.values, point.values) for other in kept):
            kept = [*(other for other in kept if not covers(point.values, other.values)), point]
    return sorted(kept, key=lambda point: point.values)


class Session:
    def __init__(self, model: Oracle, settings: Settings | None, two_objectives: bool = False) -> None:
        if two_objectives and len(model.signs) != 2:
            raise ValueError("this method takes two objectives: use augmecon2 for more")
        settings = settings or Settings()
        self.model, self.count, self.solves, self.proven = model, len(model.signs), 0, True
        self._gap: float | None = None
        self._solver, self._stop_at = settings.solver.upper(), time.monotonic() + settings.time_limit_seconds

    def only(self, objective: int) -> list[float]:
        return [float(other == objective) for other in range(self.count)]

    def solve(self, weights: Sequence[float], limits: Sequence[float] | None = None, share: float = 1) -> Point | None:
        """It may take this share of the time that is left."""
        seconds, answer = (self._stop_at - time.monotonic()) * min(share, 1), "stopped"
        if seconds > 0:
            self.solves += 1
            answer = self.model.minimise(weights, limits or [FREE] * self.count, self._solver, seconds)
        if isinstance(answer, Point):
            if limits is None or min(limits) == FREE:
                self._gap = answer.gap if list(weights) == self.only(0) else self._gap
            self.proven &= answer.status == "optimal"
            return answer
        self.proven &= answer == "infeasible"
        return None

    def lexicographic(self, first: int, limits: Sequence[float] | None = None, share: float = 1) -> Point | None:
        """Best in one objective, then in each of the others without giving any of that up."""
        limits = list(limits or [FREE] * self.count)
        best, done = self.solve(self.only(first), limits, share), first
        for objective in (other for other in range(self.count) if other != first):
            if best is None or best.status != "optimal":
                break
            value, better = best.values[done], None
            for slack in (0, 1e-3, 1, 100):  # The solver may deny that its own optimum can be reached.
                limits[done], was_proven = value + slack * tolerance(value), self.proven
                if (better := self.solve(self.only(objective), limits, share)) or (was_proven and not self.proven):
                    break
            if better is None or better.status != "optimal":
                self.proven = False
                return replace(better if better and covers(better.values, best.values) else best, status="feasible")
            best, done = better, objective
        return best

    def shown(self, point: Point) -> Point:
        return replace(point, values=tuple(s * v + 0.0 for s, v in zip(self.model.signs, point.values, strict=True)))

    def status(self, found: bool) -> Literal["optimal", "feasible", "infeasible", "stopped"]:
        if found:
            return "optimal" if self.proven else "feasible"
        return "infeasible" if self.proven else "stopped"

    def frontier(self, points: Iterable[Point], exhaustive: bool) -> Frontier:
        kept = tuple(map(self.shown, efficient(points)))
        complete = self.proven and (exhaustive or len(kept) <= 1)
        return Frontier(
            points=kept, status=self.status(bool(kept)), complete=complete, solves=self.solves, gap=self._gap
        )
