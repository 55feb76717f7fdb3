"""Methods that minimise weighted sums of two objectives."""

import heapq
import itertools

from .payoff import ends
from .results import Frontier, Point, Settings
from .session import Oracle, Session, efficient, tolerance, weighted


def corners(model: Oracle, settings: Settings | None = None) -> Frontier:
    """The corners of a linear model's frontier, which is straight between them.

    For a mixed-integer model, these are the corners of the frontier's convex hull, and so a sample.
    """
    session, ties = Session(model, settings, two_objectives=True), itertools.count()
    found = efficient(ends(session))
    # The widest stretch goes first, so that a time-out leaves an even sample.
    stretches = [(0.0, next(ties), *found)] if len(found) == 2 else []
    while stretches and session.proven:
        _, _, left, right = heapq.heappop(stretches)
        point = session.solve(_normal(left, right))
        if point and _is_below(point, left, right):
            found.append(point)
            for a, b in ((left, point), (point, right)):
                if (area := (b.values[0] - a.values[0]) * (a.values[1] - b.values[1])) > 0:
                    heapq.heappush(stretches, (-area, next(ties), a, b))
    hull: list[Point] = []
    for point in efficient(found):  # A solve may land in the middle of a straight stretch.
        while len(hull) > 1 and not _is_below(hull[-1], hull[-2], point):
            hull.pop()
        hull.append(point)
    return session.frontier(hull, exhaustive=model.is_linear)


def _normal(left: Point, right: Point) -> list[float]:
    """The weights under which two points tie. The smaller is 1, as solvers take a tiny cost for none."""
    weights = (left.values[1] - right.values[1], right.values[0] - left.values[0])
    return [weight / max(min(weights), max(weights) / 1e6) for weight in weights]


def _is_below(point: Point, left: Point, right: Point) -> bool:
    weights = _normal(left, right)
    margin = sum(weight * tolerance(value) for weight, value in zip(weights, point.values, strict=True))
    return weighted(weights, point) < weighted(weights, left) - 10 * margin


def wrmcgp(model: Oracle, settings: Settings | None = None, intervals: int = 20) -> Frontier:
    """Weighted revised multi-choice goal programming, with w from 0 to 1 for one objective and 1 - w for the other.

    Its goal y lies between the payoff table's limits, and it minimises w |f - y| + w |y - least f| for each objective.
    No f is below its least, so that is w (f - least f): each solve is a weighted sum, and the result a sample.
    """
    if intervals < 1:
        raise ValueError("intervals must be at least 1")
    session = Session(model, settings, two_objectives=True)
    found = efficient(ends(session, share=4 / intervals))
    for number in range(1, intervals) if len(found) == 2 else ():
        weights = [number / intervals, 1 - number / intervals]
        found += filter(None, [session.solve(weights, share=3 / (intervals - number))])
    return session.frontier(found, exhaustive=False)
