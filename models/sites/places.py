"""The centre of gravity and the Weber point of some places. A point is a place as a vector of length 1."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..geography import EARTH_RADIUS_KM, Place, unit_vector

Floats = NDArray[np.float64]

_MOST_STEPS = 5000
"""Weiszfeld's iteration can crawl when the best site is next to one of the places, so it is cut off here."""
_BALANCED_PULL = 1e-7
"""A site is the best when the net pull on it is below this share of all the weight."""
_SAME_POINT = 1e-12
_OPPOSITE_POINT = math.pi - 1e-9
"""At these angles, in radians, a place is on the site or opposite it, and so pulls it in no one direction."""
_EARTH_CENTRE = 1e-9
"""A mean of points that is this close to the centre of the sphere lies under no one place."""


class Places:
    """Some places on the Earth. Weights are given in the same order as the places."""

    def __init__(self, places: Sequence[Place]) -> None:
        self.points = np.array([unit_vector(place) for place in places])

    def km_to(self, place: Place) -> Floats:
        """Returns the great-circle distance from each of these places to that one."""
        return EARTH_RADIUS_KM * self._angles_to(np.array(unit_vector(place)))

    def centre_of_gravity(self, weights: Sequence[float]) -> Place | None:
        """Returns the place above the weighted mean of the points, or None if they balance around the globe."""
        mean = np.asarray(weights) @ self.points / sum(weights)
        if np.linalg.norm(mean) > _EARTH_CENTRE:
            return _place_above(mean)
        return None

    def weber_point(self, weights: Sequence[float]) -> Place:
        """Returns the site with the least weighted distance to the places.

        That distance is convex while the places lie within a quarter of the globe. Beyond that it may have several
        minima, so the search starts from the best of the places as well as from the centre of gravity.
        """
        weight_vector = np.asarray(weights, float)

        def weighted_distance(site: Floats) -> float:
            return float(weight_vector @ self._angles_to(site))

        starts = [min(self.points, key=weighted_distance)]
        centre = self.centre_of_gravity(weights)
        if centre is not None:
            starts.append(np.array(unit_vector(centre)))
        local_minima = [self._descend(weight_vector, start) for start in starts]
        return _place_above(min(local_minima, key=weighted_distance))

    def _descend(self, weights: Floats, site: Floats) -> Floats:
        """Returns the local minimum that Weiszfeld's iteration reaches from this site.

        Each place pulls the site toward itself with its weight, and the site moves along the net pull until the pulls
        balance. A place that is on the site holds it back with its own weight.
        """
        for _ in range(_MOST_STEPS):
            angles = self._angles_to(site)
            is_pulling = (angles > _SAME_POINT) & (angles < _OPPOSITE_POINT)
            pull = _net_pull(site, self.points[is_pulling], weights[is_pulling], angles[is_pulling])
            strength = float(np.linalg.norm(pull))
            excess_pull = strength - weights[angles <= _SAME_POINT].sum()
            if excess_pull <= _BALANCED_PULL * weights.sum():
                break
            step_angle = excess_pull / (weights[is_pulling] / angles[is_pulling]).sum()
            site = _moved(site, pull / strength, step_angle)
        return site

    def _angles_to(self, point: Floats) -> Floats:
        """Returns the angle in radians from each of these places to the point, from the chord between them."""
        chords = np.linalg.norm(self.points - point, axis=1)
        return 2 * np.arcsin(np.minimum(chords / 2, 1))


def _net_pull(site: Floats, points: Floats, weights: Floats, angles: Floats) -> Floats:
    """Returns the weighted sum of the unit directions, along the surface, from the site toward each point.

    The part of a point that is tangent to the sphere at the site has the sine of their angle as its length.
    """
    tangents = points - np.outer(points @ site, site)
    return (weights / np.sin(angles)) @ tangents


def _moved(site: Floats, direction: Floats, angle: float) -> Floats:
    """Returns the point that lies this angle from the site, along the great circle in that direction."""
    point = site * math.cos(angle) + direction * math.sin(angle)
    return point / np.linalg.norm(point)


def _place_above(vector: Floats) -> Place:
    """Returns the latitude and longitude that a vector from the Earth's centre points at."""
    toward_greenwich, toward_east, toward_north = vector
    latitude = math.atan2(toward_north, math.hypot(toward_greenwich, toward_east))
    longitude = math.atan2(toward_east, toward_greenwich)
    return math.degrees(latitude), math.degrees(longitude)
