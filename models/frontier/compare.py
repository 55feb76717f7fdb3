"""The four metrics by which Rodríguez Escoto (2020) compares methods."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from .results import Point
from .session import covers, efficient


@dataclass(frozen=True, kw_only=True)
class Metrics:
    points: int
    absolute_dominance: float
    """The share of the combined frontier that the method found."""
    rpos: float
    """The share of the method's points that survive in the combined frontier."""
    hyperarea_ratio: float | None
    """The share of the combined frontier's box, from ideal to nadir, that they dominate. None if the box is flat."""


def metrics(
    methods: Mapping[str, Iterable[Point | Sequence[float]]], maximise: bool | Sequence[bool] = False
) -> dict[str, Metrics]:
    """Each method's points, or their values, against the frontier of all of them together."""

    def minimised(point: Point | Sequence[float]) -> Point:
        values = point.values if isinstance(point, Point) else point
        senses = [maximise] * len(values) if isinstance(maximise, bool) else maximise
        return Point(tuple(-float(v) if up else float(v) for v, up in zip(values, senses, strict=True)), None)

    own = {name: [point.values for point in efficient(map(minimised, points))] for name, points in methods.items()}
    combined = [point.values for point in efficient(Point(v, None) for points in own.values() for v in points)]
    box = [(min(values), max(values)) for values in zip(*combined, strict=True)]
    results = {}
    for name, points in own.items():
        surviving = sum(any(covers(point, best) for point in points) for best in combined)
        area = None
        if box and all(low < high for low, high in box):
            area = _dominated(
                [[(v - low) / (high - low) for v, (low, high) in zip(p, box, strict=True)] for p in points]
            )
        results[name] = Metrics(
            points=len(points),
            absolute_dominance=surviving / max(len(combined), 1),
            rpos=surviving / max(len(points), 1),
            hyperarea_ratio=area,
        )
    return results


def _dominated(points: list[list[float]]) -> float:
    """The volume of the unit cube that the points dominate, slice by slice."""
    points = sorted(point for point in points if max(point) < 1)
    if not points or len(points[0]) == 1:
        return 1 - points[0][0] if points else 0.0
    edges = [*(point[0] for point in points), 1]
    return sum((edges[n + 1] - edges[n]) * _dominated([p[1:] for p in points[: n + 1]]) for n in range(len(points)))
