"""The four metrics by which Rodríguez Escoto (2020) compares the frontiers of several methods."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from .points import is_no_worse, nondominated
from .results import Point

Values = tuple[float, ...]
"""The objective values of one point, all to be minimised."""


@dataclass(frozen=True, kw_only=True)
class Metrics:
    """How one method's points compare with the combined frontier of all the methods."""

    points: int
    """How many points the method found, leaving out those that its own other points dominate."""
    absolute_dominance: float
    """The share of the combined frontier that the method found."""
    rpos: float
    """The share of the method's points that survive in the combined frontier."""
    hyperarea_ratio: float | None
    """The share of the combined frontier's box, from ideal to nadir, that the points dominate. None if it is flat."""


def metrics(
    methods: Mapping[str, Iterable[Point | Sequence[float]]], maximise: bool | Sequence[bool] = False
) -> dict[str, Metrics]:
    """Returns the metrics of each method's points, or their values, against the frontier of all of them together.

    `maximise` says which objectives are maximised, either for all of them at once or for each.
    """
    frontiers = {}
    for name, points in methods.items():
        frontiers[name] = _nondominated_values(_to_minimise(point, maximise) for point in points)
    combined = _nondominated_values(values for frontier in frontiers.values() for values in frontier)
    return {name: _compare(frontier, combined) for name, frontier in frontiers.items()}


def _to_minimise(point: Point | Sequence[float], maximise: bool | Sequence[bool]) -> Values:
    """Returns the point's values with each maximised objective negated, so that lower is always better."""
    values = point.values if isinstance(point, Point) else point
    if isinstance(maximise, bool):
        maximise = [maximise] * len(values)
    return tuple(
        -float(value) if is_maximised else float(value) for value, is_maximised in zip(values, maximise, strict=True)
    )


def _nondominated_values(candidates: Iterable[Values]) -> list[Values]:
    points = (Point(values, solution=None) for values in candidates)
    return [point.values for point in nondominated(points)]


def _compare(frontier: list[Values], combined: list[Values]) -> Metrics:
    """Returns the metrics of one method's frontier. It has found a combined point if it has one that is as good."""
    found = 0
    for best in combined:
        if any(is_no_worse(values, best) for values in frontier):
            found += 1
    return Metrics(
        points=len(frontier),
        absolute_dominance=found / max(len(combined), 1),
        rpos=found / max(len(frontier), 1),
        hyperarea_ratio=_hyperarea_ratio(frontier, combined),
    )


def _hyperarea_ratio(frontier: list[Values], combined: list[Values]) -> float | None:
    """Returns the share of the combined frontier's bounding box that `frontier` dominates, or None if it is flat.

    The box is scaled to the unit cube, in which a volume is also a share.
    """
    box = [(min(values), max(values)) for values in zip(*combined, strict=True)]
    if not box or not all(ideal < nadir for ideal, nadir in box):
        return None
    scaled = []
    for values in frontier:
        scaled.append([(value - ideal) / (nadir - ideal) for value, (ideal, nadir) in zip(values, box, strict=True)])
    return _dominated_volume(scaled)


def _dominated_volume(points: list[list[float]]) -> float:
    """Returns the volume of the unit cube that the points dominate.

    The cube is sliced across its first axis at each point. Only the points before a slice dominate any of it, and its
    cross-section is the same problem with one axis fewer.
    """
    inside = sorted(point for point in points if max(point) < 1)
    if not inside:
        return 0.0
    cuts = [point[0] for point in inside]
    if len(inside[0]) == 1:
        return 1 - cuts[0]

    cuts.append(1)
    slice_volumes = []
    for number in range(len(inside)):
        thickness = cuts[number + 1] - cuts[number]
        cross_section = _dominated_volume([point[1:] for point in inside[: number + 1]])
        slice_volumes.append(thickness * cross_section)
    return sum(slice_volumes)
