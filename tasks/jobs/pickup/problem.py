"""From the day's tables to the pickup solver's problems."""

import itertools
import math
from collections.abc import Iterator, Mapping

import polars as pl

from ....models.geography import great_circle_km
from ....models.pickup import Load, Problem, Vehicle
from ..order_lines import lines_by_order


class _Distances(Mapping[tuple[str, str], float]):
    """The given distance, else its reverse, else the great circle with a detour."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], detour: float) -> None:
        given = {(a, b): km for a, b, km in tables["distances"].iter_rows()}
        self._given, self._detour = {(b, a): km for (a, b), km in given.items()} | given, detour
        self._places = {name: (lat, lon) for name, lat, lon in tables["pickup_places"].drop_nulls().iter_rows()}

    def __getitem__(self, pair: tuple[str, str]) -> float:
        if pair in self._given:
            return self._given[pair]
        return great_circle_km(self._places[pair[0]], self._places[pair[1]]) * self._detour

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter({*self._given, *itertools.product(self._places, self._places)})

    def __len__(self) -> int:
        return sum(1 for _ in self)


def build_problems(tables: Mapping[str, pl.DataFrame], detour: float) -> Iterator[Problem]:
    """Pallets are whole: each line's are rounded up, and each vehicle's down."""
    vehicles = tuple(
        Vehicle(capacity_pallets=math.floor(row.pop("capacity_pallets")), **row)
        for row in tables["vehicles"].iter_rows(named=True)
    )
    km = _Distances(tables, detour)
    for (plant,), lines in sorted(tables["lines"].partition_by("destination", as_dict=True).items()):
        loads = (
            Load(
                order_id=order_id,
                location=own[0]["origin"],
                pallets=sum(math.ceil(line["quantity"] / line["units_per_pallet"]) for line in own),
            )
            for order_id, own in lines_by_order(lines).items()
        )
        yield Problem(plant=str(plant), loads=tuple(loads), vehicles=vehicles, km=km)
