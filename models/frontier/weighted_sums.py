"""The methods that minimise weighted sums of two objectives.

Picture the first objective rising to the right and the second upwards, so that the frontier falls from left to right.
"""

import heapq
import itertools
from typing import NamedTuple

from .payoff import payoff_rows
from .points import nondominated, tolerance, weighted_sum
from .results import Frontier, Point, Settings
from .session import Oracle, Session, require_two_objectives

LARGEST_WEIGHT = 1e6
"""Solvers lose accuracy on very large costs, so no weight is scaled beyond this."""
CORNER_MARGIN_IN_TOLERANCES = 10
"""A corner lies at least this far below the line between its neighbours, so that rounding noise is never one."""

EVEN_TIME_SHARES_FOR_AN_END = 4
EVEN_TIME_SHARES_FOR_AN_INNER_POINT = 3
"""A solve in goal programming may take several even shares of the time left, as most finish well within theirs."""


class Stretch(NamedTuple):
    """The unexplored part of the frontier between two points. A heap of stretches gives the largest first."""

    minus_area: float
    serial_number: int
    """It breaks ties in area, as points cannot be ordered."""
    left: Point
    right: Point


def corners(model: Oracle, settings: Settings | None = None) -> Frontier:
    """Returns the corners of a linear model's frontier, which is straight between them.

    For a mixed-integer model, these are the corners of the frontier's convex hull, and so a sample.
    """
    require_two_objectives(model)
    session = Session(model, settings)
    found = nondominated(payoff_rows(session))
    if len(found) == 2:
        left_end, right_end = found
        found += _hull_points_between(session, left_end, right_end)
    return session.frontier(_only_corners(found), exhaustive=model.is_linear)


def _hull_points_between(session: Session, left_end: Point, right_end: Point) -> list[Point]:
    """Returns points of the frontier's convex hull between its two ends, among which are all of its corners.

    Under the weights at which a stretch's ends tie, the best point is either below the line between them, and splits
    the stretch in two, or shows that the stretch is straight. The largest stretch goes first, so that a time-out
    leaves an even sample.
    """
    found = []
    serial_numbers = itertools.count()
    stretches = [Stretch(0.0, next(serial_numbers), left_end, right_end)]
    while stretches and session.proven:
        stretch = heapq.heappop(stretches)
        point = session.solve(_tying_weights(stretch.left, stretch.right))
        if point is None or not _is_below_line(point, stretch.left, stretch.right):
            continue
        found.append(point)
        for left, right in ((stretch.left, point), (point, stretch.right)):
            width = right.values[0] - left.values[0]
            height = left.values[1] - right.values[1]
            if width * height > 0:
                heapq.heappush(stretches, Stretch(-width * height, next(serial_numbers), left, right))
    return found


def _only_corners(points: list[Point]) -> list[Point]:
    """Returns the points at which the frontier bends, and its ends. A solve may land midway along a straight part."""
    hull: list[Point] = []
    for point in nondominated(points):
        while len(hull) > 1 and not _is_below_line(hull[-1], left=hull[-2], right=point):
            hull.pop()
        hull.append(point)
    return hull


def _tying_weights(left: Point, right: Point) -> list[float]:
    """Returns the weights under which two points have the same weighted sum.

    Solvers take a tiny cost for none, so the smaller weight is scaled to 1, unless the other would grow too large.
    """
    weights = (left.values[1] - right.values[1], right.values[0] - left.values[0])
    scale = max(min(weights), max(weights) / LARGEST_WEIGHT)
    return [weight / scale for weight in weights]


def _is_below_line(point: Point, left: Point, right: Point) -> bool:
    """Returns whether the point lies below the line through two others, by more than rounding noise could explain."""
    weights = _tying_weights(left, right)
    noise = sum(weight * tolerance(value) for weight, value in zip(weights, point.values, strict=True))
    return weighted_sum(weights, point) < weighted_sum(weights, left) - CORNER_MARGIN_IN_TOLERANCES * noise


def wrmcgp(model: Oracle, settings: Settings | None = None, intervals: int = 20) -> Frontier:
    """Returns a sample of the frontier, by weighted revised multi-choice goal programming.

    The first objective's weight runs from 0 to 1 in so many intervals, and the second has the rest. For an objective f
    with weight w, the method picks a goal y within the payoff table's limits, and minimises w |f - y| + w |y - ideal|.
    No f is below its ideal, so the least of that is w (f - ideal), and each solve is a plain weighted sum.
    """
    if intervals < 1:
        raise ValueError("intervals must be at least 1")
    require_two_objectives(model)
    session = Session(model, settings)
    found = nondominated(payoff_rows(session, time_share=EVEN_TIME_SHARES_FOR_AN_END / intervals))
    if len(found) == 2:
        for number in range(1, intervals):
            first_weight = number / intervals
            time_share = EVEN_TIME_SHARES_FOR_AN_INNER_POINT / (intervals - number)
            point = session.solve([first_weight, 1 - first_weight], time_share=time_share)
            if point:
                found.append(point)
    return session.frontier(found, exhaustive=False)
