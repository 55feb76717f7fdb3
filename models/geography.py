"""Distances on the Earth, which is taken as a sphere."""

import math

EARTH_RADIUS_KM = 6371.0088
"""The Earth's mean radius."""

Place = tuple[float, float]
"""A latitude and a longitude, in degrees."""


def unit_vector(place: Place) -> tuple[float, float, float]:
    """Returns the place as a point on a sphere of radius 1, where the date line and the poles need no special care."""
    latitude, longitude = map(math.radians, place)
    return math.cos(latitude) * math.cos(longitude), math.cos(latitude) * math.sin(longitude), math.sin(latitude)


def great_circle_km(origin: Place, destination: Place) -> float:
    """Returns the shortest distance between two places over the Earth's surface.

    Half of the straight chord between them is the sine of half of their angle. Unlike a cosine, that stays accurate
    for places that are close together.
    """
    chord = math.dist(unit_vector(origin), unit_vector(destination))
    half_angle = math.asin(min(1.0, chord / 2))  # Rounding can put opposite places a little over a diameter apart.
    return 2 * EARTH_RADIUS_KM * half_angle
