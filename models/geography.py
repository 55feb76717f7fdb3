"""Distances on the Earth, taken as a sphere. A place is its latitude and longitude, in degrees."""

import math

EARTH_KM = 6371.0088
Place = tuple[float, float]


def unit_vector(place: Place) -> tuple[float, float, float]:
    latitude, longitude = map(math.radians, place)
    return math.cos(latitude) * math.cos(longitude), math.cos(latitude) * math.sin(longitude), math.sin(latitude)


def great_circle_km(a: Place, b: Place) -> float:
    return 2 * EARTH_KM * math.asin(min(1.0, math.dist(unit_vector(a), unit_vector(b)) / 2))
