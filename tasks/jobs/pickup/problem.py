"""Turns the day's tables into the pickup solver's problems."""

import itertools
import math
from collections.abc import Iterator, Mapping

import polars as pl

from ....models.geography import great_circle_km
from ....models.pickup import Load, Problem, Vehicle
from ..order_lines import OrderLine, lines_by_order


class RoadDistances(Mapping[tuple[str, str], float]):
    """The km from one location to another. They are worked out when asked for, as most pairs never are."""

    def __init__(self, distances: pl.DataFrame, places: pl.DataFrame, detour_factor: float) -> None:
        given = {(origin, destination): km for origin, destination, km in distances.iter_rows()}
        reverses = {(destination, origin): km for (origin, destination), km in given.items()}
        self._listed_km = reverses | given
        self._coordinates = {
            location: (latitude, longitude) for location, latitude, longitude in places.drop_nulls().iter_rows()
        }
        self._detour_factor = detour_factor

    def __getitem__(self, pair: tuple[str, str]) -> float:
        """The given distance, else its reverse, else the great circle with a detour. Failing all, it is a KeyError."""
        if pair in self._listed_km:
            return self._listed_km[pair]
        origin, destination = pair
        return great_circle_km(self._coordinates[origin], self._coordinates[destination]) * self._detour_factor

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Each pair that has a distance: it is listed, or both of its locations have coordinates."""
        pairs_with_coordinates = itertools.product(self._coordinates, repeat=2)
        return iter({*self._listed_km, *pairs_with_coordinates})

    def __len__(self) -> int:
        return sum(1 for _ in self)


def build_problems(tables: Mapping[str, pl.DataFrame], detour_factor: float) -> Iterator[Problem]:
    """A problem for each plant that the orders go to, in the order of the plants' names. Each has the whole fleet."""
    vehicles = tuple(_vehicles(tables["vehicles"]))
    km = RoadDistances(tables["distances"], tables["pickup_places"], detour_factor)
    lines_by_plant = tables["lines"].partition_by("destination", as_dict=True)
    for (plant,), plant_lines in sorted(lines_by_plant.items()):
        loads = tuple(_load(order_id, lines) for order_id, lines in lines_by_order(plant_lines).items())
        yield Problem(plant=str(plant), loads=loads, vehicles=vehicles, km=km)


def _vehicles(vehicles: pl.DataFrame) -> Iterator[Vehicle]:
    """A vehicle for each row. Pallets are whole, so its capacity is rounded down."""
    for row in vehicles.iter_rows(named=True):
        yield Vehicle(
            carrier=row["carrier"],
            depot=row["depot"],
            capacity_pallets=math.floor(row["capacity_pallets"]),
            hiring_cost=row["hiring_cost"],
            cost_per_km=row["cost_per_km"],
            available=row["available"],
        )


def _load(order_id: str, lines: list[OrderLine]) -> Load:
    """The order's pallets at its origin. Lines do not share a pallet, so each line's pallets are rounded up."""
    pallets = sum(math.ceil(line["quantity"] / line["units_per_pallet"]) for line in lines)
    return Load(order_id=order_id, location=lines[0]["origin"], pallets=pallets)
