"""From the day's tables to the places that a centre is sited among."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from ....models.sites import Places


class History(NamedTuple):
    """Where a destination's earlier orders came from, and how much came from each origin."""

    destination: str
    origins: Places
    weights: list[float]
    weighted_by: str
    """The unit of the weights: kg or units."""


class KnownLocations(NamedTuple):
    """The open locations that have coordinates. The names are in the order of the places."""

    names: list[str]
    places: Places


def histories_by_destination(order_history: pl.DataFrame) -> Iterator[History]:
    """Yields each destination's history. It is weighted by kg if every origin's weight is known, and else by units."""
    for (destination,), origins in order_history.group_by("destination", maintain_order=True):
        has_weights = not origins["kg"].has_nulls() and origins["kg"].sum() != 0
        weighted_by = "kg" if has_weights else "units"
        yield History(destination, _places_of(origins), origins[weighted_by].to_list(), weighted_by)


def known_locations(known_places: pl.DataFrame) -> KnownLocations:
    return KnownLocations(known_places["location"].to_list(), _places_of(known_places))


def _places_of(table: pl.DataFrame) -> Places:
    return Places(table.select("latitude", "longitude").rows())
