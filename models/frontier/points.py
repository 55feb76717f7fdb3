"""Compares points whose objectives are all minimised, allowing for a solver's rounding noise."""

from collections.abc import Iterable, Sequence

from .results import Point

ABSOLUTE_TOLERANCE = 1e-7
"""Solvers let a constraint be broken by this much, so a smaller difference between two values means nothing."""
RELATIVE_TOLERANCE = 1e-11
"""A long sum of floats gathers rounding errors of up to about this share of its value."""


def tolerance(value: float) -> float:
    """Returns how far a number may lie from this value and still be the same value to a solver."""
    return ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * abs(value)


def is_no_worse(values: Sequence[float], others: Sequence[float]) -> bool:
    """Returns whether each of `values` is at most its counterpart in `others`, within the tolerance."""
    return all(value <= other + tolerance(other) for value, other in zip(values, others, strict=True))


def weighted_sum(weights: Sequence[float], point: Point) -> float:
    return sum(weight * value for weight, value in zip(weights, point.values, strict=True))


def nondominated(points: Iterable[Point]) -> list[Point]:
    """Returns the points that no other point dominates, sorted by their values.

    Proven points are taken first, so that of two points that tie the proven one is kept. Points are compared pair by
    pair because they may have any number of objectives, and near ties in each. Sorting, as `models.dominance` does,
    works only for two objectives.
    """
    proven_first = sorted(points, key=lambda point: point.status != "optimal")
    kept: list[Point] = []
    for point in proven_first:
        if any(is_no_worse(other.values, point.values) for other in kept):
            continue
        kept = [other for other in kept if not is_no_worse(point.values, other.values)]
        kept.append(point)
    return sorted(kept, key=lambda point: point.values)
