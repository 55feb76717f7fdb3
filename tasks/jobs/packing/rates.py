"""Finds the parcel rates for an order's lane, each with its carrier's rank."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from ....models import packing
from ....models.rating.tariffs import Tariff
from ....workspace.settings import Settings
from ..carriers import rank_carriers

Rates = tuple[packing.Rate, ...]


class Lane(NamedTuple):
    """Where a parcel travels from and to. An order may leave either end blank."""

    origin: str | None
    destination: str | None

    def could_mean(self, tariff_lane: "Lane") -> bool:
        """Whether each end of this lane is either blank or the same as the tariff's."""
        return self.origin in (None, tariff_lane.origin) and self.destination in (None, tariff_lane.destination)


class ParcelRates:
    """The day's parcel rates by lane. All orders on a lane get the same tuple, which the solver recognises quickly."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: Settings) -> None:
        self._rates_by_lane = _read_rates(tables, settings)
        lanes = tables["tariffs"].filter(mode="parcel").select("origin", "destination").unique()
        self._tariff_lanes = [Lane(*row) for row in lanes.iter_rows()]
        """It includes the lanes that the scenario closes, so that closing a lane never sends an order elsewhere."""

    def on_lane(self, lane: Lane) -> Rates:
        """Returns the lane's rates, if any. A blank end is filled in only where just one lane of the tariffs fits."""
        if lane not in self._rates_by_lane:
            fitting = [tariff_lane for tariff_lane in self._tariff_lanes if lane.could_mean(tariff_lane)]
            self._rates_by_lane[lane] = self._rates_by_lane.get(fitting[0], ()) if len(fitting) == 1 else ()
        return self._rates_by_lane[lane]


def _read_rates(tables: Mapping[str, pl.DataFrame], settings: Settings) -> dict[Lane, Rates]:
    """Returns the rates of each lane. A tariff whose currency has no exchange rate cannot be used, and is left out."""
    usable_rates = tables["parcel_rates"].drop_nulls("exchange_rate")
    if usable_rates.is_empty():
        return {}
    ranking = rank_carriers(tables, settings)
    rates_by_lane: dict[Lane, list[packing.Rate]] = defaultdict(list)
    for row in usable_rates.iter_rows(named=True):
        tariff = Tariff(
            rate=row["rate"],
            basis=row["basis"],
            minimum_charge=row["minimum_charge"],
            min_kg=row["min_kg"],
            max_kg=row["max_kg"],
            volumetric_divisor=row["volumetric_divisor"],
            pallets_per_trip=row["pallets_per_trip"],
            exchange_rate=row["exchange_rate"],
        )
        rate = packing.Rate(carrier=row["carrier"], rank=ranking.rank(row["carrier"]), tariff=tariff)
        rates_by_lane[Lane(row["origin"], row["destination"])].append(rate)
    return {lane: tuple(rates) for lane, rates in rates_by_lane.items()}
