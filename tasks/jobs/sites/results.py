"""From a suggested site to its row of `site_suggestions`."""

from typing import Any

import numpy as np

from ....models.geography import Place
from .problem import History, KnownLocations

_DEGREE_DECIMALS = 6
"""A millionth of a degree is about 10 cm."""
_KM_DECIMALS = 3


def suggestion_row(history: History, method: str, site: Place, locations: KnownLocations) -> dict[str, Any]:
    """Returns the row of one site. It names the nearest known location, because the site itself may lie anywhere."""
    latitude, longitude = site
    mean_km = history.origins.km_to(site) @ history.weights / sum(history.weights)
    km_to_locations = locations.places.km_to(site)
    nearest = int(km_to_locations.argmin())
    return {
        "destination": history.destination,
        "method": method,
        "latitude": round(latitude, _DEGREE_DECIMALS),
        "longitude": round(longitude, _DEGREE_DECIMALS),
        "mean_km": np.round(mean_km, _KM_DECIMALS),
        "nearest_location": locations.names[nearest],
        "nearest_km": np.round(km_to_locations[nearest], _KM_DECIMALS),
        "origins": len(history.weights),
        "weighted_by": history.weighted_by,
    }
