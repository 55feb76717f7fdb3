"""Finds the parcel rates for an order's lane, each with its carrier's rank."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import polars as pl

from ....models import packing
from ....models.rating.tariffs import Tariff
from ....workspace.settings import Settings
from ..carriers import rank_carriers

Rates = tuple[packing.Rate, ...]


class Lane(NamedTuple):
    """Where a parcel travels from and to. An end is blank if the order gives none, and no one tariff's lane fits."""

    origin: str | None
    destination: str | None


class ParcelRates:
    """One day's parcel rates by lane. All orders on a lane get the same tuple, which the solver recognises quickly."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: Settings, day: date) -> None:
        self._rates_by_lane = _read_rates(tables, settings, day)

    def on_lane(self, lane: Lane) -> Rates:
        """Returns the lane's rates, if it has any."""
        return self._rates_by_lane.get(lane, ())


def _read_rates(tables: Mapping[str, pl.DataFrame], settings: Settings, day: date) -> dict[Lane, Rates]:
    """Returns the rates of each lane. A tariff whose currency has no exchange rate cannot be used, and is left out."""
    usable_rates = tables["parcel_rates"].filter(rates_date=day).drop_nulls("exchange_rate")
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
        rank = ranking.rank(row["carrier"])
        rate = packing.Rate(carrier=row["carrier"], rank=rank, tariff=tariff, transit_minutes=row["minutes"])
        rates_by_lane[Lane(row["origin"], row["destination"])].append(rate)
    return {lane: tuple(rates) for lane, rates in rates_by_lane.items()}
