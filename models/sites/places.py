"""Where to put a consolidation centre: the centre of gravity, and the point of least weighted distance (Weber's)."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..geography import EARTH_KM, Place, unit_vector

_MOST_STEPS = 5000


def _place(vector: Any) -> Place:
    x, y, z = vector
    return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))


def _angles(points: Any, to: Any) -> Any:
    return 2 * np.arcsin(np.minimum(np.linalg.norm(points - to, axis=1) / 2, 1))


class Places:
    def __init__(self, places: Sequence[Place]) -> None:
        self.points = np.array([unit_vector(place) for place in places])

    def km_to(self, place: Place) -> Any:
        return EARTH_KM * _angles(self.points, np.array(unit_vector(place)))

    def centre_of_gravity(self, weights: Sequence[float]) -> Place | None:
        """On the sphere. None where the places balance around the globe."""
        mean = np.asarray(weights) @ self.points / sum(weights)
        return _place(mean) if np.linalg.norm(mean) > 1e-9 else None

    def weber_point(self, weights: Sequence[float]) -> Place:
        """Weiszfeld's steps on the sphere. The sum is convex within a quarter of the globe. Beyond that it may have
        several minima, so the steps start from the best of the places as well as from the centre of gravity."""
        w = np.asarray(weights, float)
        best_place = min(self.points, key=lambda point: w @ _angles(self.points, point))
        centre = self.centre_of_gravity(weights)
        starts = [best_place, *([np.array(unit_vector(centre))] if centre else [])]
        return _place(min((self._descend(w, start) for start in starts), key=lambda end: w @ _angles(self.points, end)))

    def _descend(self, weights: Any, point: Any) -> Any:
        for _ in range(_MOST_STEPS):
            angles = _angles(self.points, point)
            away = (angles > 1e-12) & (angles < math.pi - 1e-9)
            toward = self.points[away] - np.outer(self.points[away] @ point, point)
            pull = (weights[away] / np.sin(angles[away])) @ toward
            strength = float(np.linalg.norm(pull))
            excess = strength - weights[angles <= 1e-12].sum()  # A place holds the point with its own weight.
            if excess <= 1e-7 * weights.sum():
                break
            step = excess / (weights[away] / angles[away]).sum()
            point = point * math.cos(step) + pull / strength * math.sin(step)
            point /= np.linalg.norm(point)
        return point
