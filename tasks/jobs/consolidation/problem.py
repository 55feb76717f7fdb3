"""From the day's tables and settings to the consolidation solver's problem and settings."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

import polars as pl

from ....models import consolidation
from ....models.consolidation import Facility, Forecast, Item, Problem, Product, Stock, Supply
from ....workspace.errors import FreightplanError
from ....workspace.settings import Settings
from .services import import_services

_PROBABILITY_TOLERANCE = 0.0101
"""Probabilities may add up to a hundredth more or less than 1, as three thirds that are written as 0.33 do."""


def model_settings(settings: Settings) -> consolidation.Settings:
    """Returns the workspace's settings that the model takes."""
    return consolidation.Settings(
        single_outlet=settings.consolidation.single_outlet,
        exact_rates=settings.consolidation.exact_rates,
        time_limit_seconds=settings.consolidation.time_limit_seconds,
        solver=settings.solver,
    )


def build_problem(tables: Mapping[str, pl.DataFrame], settings: Settings) -> Problem:
    """Returns the problem in the job's tables."""
    forecasts = tables["forecasts"]
    return Problem(
        periods=tuple(tables["periods"]["period_start"]),
        items=tuple(_items(tables["import_products"])),
        services=tuple(import_services(tables, settings)),
        forecasts=tuple(Forecast(**row) for row in forecasts.drop("probability").iter_rows(named=True)),
        supplies=tuple(Supply(**row) for row in tables["import_supplies"].iter_rows(named=True)),
        facilities=tuple(Facility(**row) for row in tables["facilities"].iter_rows(named=True)),
        stock=tuple(Stock(**row) for row in tables["import_stock"].iter_rows(named=True)),
        outlooks=_outlook_probabilities(forecasts),
    )


def _items(products: pl.DataFrame) -> Iterator[Item]:
    """Yields each product with its sizes, which price it, and its costs of holding and expediting."""
    for row in products.iter_rows(named=True):
        product = Product(
            name=row["product"],
            weight_kg=row["weight_kg"],
            units_per_pallet=row["units_per_pallet"],
            volume_cm3=Decimal(row["volume_cm3"]),
            commodity=row["commodity"],
        )
        yield Item(product=product, holding_cost=row["holding_cost"], expedite_cost=row["expedite_cost"])


def _outlook_probabilities(forecasts: pl.DataFrame) -> dict[str, float]:
    """Returns each outlook's probability, scaled to add up to exactly 1. A total that is not nearly 1 is an error."""
    stated = (
        forecasts.drop_nulls("outlook")
        .group_by("outlook", maintain_order=True)
        .agg(pl.col("probability").drop_nulls().unique())
    )
    probabilities = {outlook: _only_probability(outlook, values) for outlook, values in stated.iter_rows()}
    total = sum(probabilities.values())
    if probabilities and abs(total - 1) > _PROBABILITY_TOLERANCE:
        raise FreightplanError(f"in forecasts, the outlooks' probabilities add up to {total:g}: make them add up to 1")
    return {outlook: probability / total for outlook, probability in probabilities.items()}


def _only_probability(outlook: str, stated: list[float]) -> float:
    """Returns the one probability that an outlook's rows state. None or several is an error, and is never guessed."""
    if len(stated) == 1:
        return stated[0]
    fault = f"the probabilities {sorted(stated)}" if stated else "no probability"
    raise FreightplanError(f"in forecasts, the outlook '{outlook}' has {fault}: give it one")
