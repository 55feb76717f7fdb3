"""From the day's tables to the consolidation solver's problem."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

import polars as pl

from ....models.consolidation import Facility, Forecast, Item, Problem, Product, Service, Stock, Supply
from ....models.rating.tariffs import Tariff
from ....workspace.errors import FreightplanError

_HOURS = {"month": 730, "week": 168}
_LEG = ("period", "origin", "destination", "carrier", "mode", "service", "hours")


def build_problem(tables: Mapping[str, pl.DataFrame], period: str) -> Problem:
    return Problem(
        periods=tuple(tables["periods"]["period_start"]),
        items=tuple(_items(tables["import_products"])),
        services=tuple(_services(tables["import_offers"], _HOURS[period])),
        forecasts=tuple(Forecast(**row) for row in tables["forecasts"].drop("probability").iter_rows(named=True)),
        supplies=tuple(Supply(**row) for row in tables["import_supplies"].iter_rows(named=True)),
        facilities=tuple(Facility(**row) for row in tables["facilities"].iter_rows(named=True)),
        stock=tuple(Stock(**row) for row in tables["import_stock"].iter_rows(named=True)),
        outlooks=_outlooks(tables["forecasts"]),
    )


def _items(products: pl.DataFrame) -> Iterator[Item]:
    for name, kg, units, cm3, holding, expedite in products.iter_rows():
        product = Product(name=name, weight_kg=kg, units_per_pallet=units, volume_cm3=Decimal(cm3))
        yield Item(product=product, holding_cost=holding, expedite_cost=expedite)


def _services(offers: pl.DataFrame, hours_in_a_period: int) -> Iterator[Service]:
    tariffs = defaultdict(list)
    for offer in offers.drop_nulls("exchange_rate").drop("currency").iter_rows(named=True):
        leg = tuple(offer.pop(name) for name in _LEG)
        tariffs[leg].append(Tariff(**offer))
    for (period, origin, destination, carrier, mode, name, hours), own in tariffs.items():
        names = {"origin": origin, "destination": destination, "carrier": carrier, "mode": mode, "name": name}
        yield Service(period=period, lead=math.floor(hours / hours_in_a_period + 0.5), tariffs=tuple(own), **names)


def _outlooks(forecasts: pl.DataFrame) -> dict[str, float]:
    """Thirds that are written as 0.33 are scaled to add up to 1."""
    given = (
        forecasts.drop_nulls("outlook")
        .group_by("outlook", maintain_order=True)
        .agg(pl.col("probability").drop_nulls().unique())
    )
    for outlook, values in given.iter_rows():
        if len(values) != 1:
            fault = f"the probabilities {sorted(values)}" if values else "no probability"
            raise FreightplanError(f"in forecasts, the outlook '{outlook}' has {fault}: give it one")
    chances = {outlook: values[0] for outlook, values in given.iter_rows()}
    if chances and abs((total := sum(chances.values())) - 1) > 0.0101:
        raise FreightplanError(f"in forecasts, the outlooks' probabilities add up to {total:g}: make them add up to 1")
    return {outlook: chance / sum(chances.values()) for outlook, chance in chances.items()}
