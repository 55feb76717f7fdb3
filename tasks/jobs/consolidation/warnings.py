"""What the user should know about an import plan: what it leaves out, and which comparisons are weak or missing."""

from collections.abc import Iterator, Mapping

import polars as pl

from ....models.consolidation import Forecast, Plan, Problem, Result, Settings
from ....models.money import figure
from ....models.rating.cards import row_of
from ....models.rating.rules.records import NO_EXCHANGE_RATE
from ....models.rating.volumes.caveats import left_out
from ..network_warnings import leg_name
from ..rejected_rates import PricedLeg, rejected_rate_warnings
from ..result_tables import Warnings
from ..volume_warnings import UnusableRates

_WIDE_BASELINE_GAP = 0.05
"""Above this gap, a better baseline could take away a noticeable part of the saving."""


def all_warnings(tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result) -> Warnings:
    """Yields the warnings about what is not planned, then those about the inputs, then those about the plan."""
    for forecast, limit in result.unmet:
        yield forecast.product, unmet_message(problem, forecast, limit)
    yield from _stranded_cargo(result)
    yield from _currencies_with_no_rate(problem, tables["import_tariffs"])
    yield from _suppliers_with_no_first_service(problem)
    yield from _unusable_rates(problem, settings)
    if result.plan is not None:
        yield from rejected_rate_warnings(tables["rejected_rates"], _booked_legs(result.plan))
        yield from _simplified_tariffs(problem, settings, result.plan)
        yield from _weak_comparisons(problem, result)


def unmet_message(problem: Problem, unmet: Forecast, limit: str) -> str:
    """Returns a sentence that says which demand cannot be met, and which limit is the cause."""
    period = f"the period from {problem.periods[unmet.period]}"
    if unmet.outlook:
        period += f" ({unmet.outlook})"
    shortage = f"{figure(unmet.pallets)} pallets of {unmet.product} cannot reach {unmet.location} in {period}"
    return f"{shortage}: {limit}, and it has no expedite_cost"


def _booked_legs(plan: Plan) -> Iterator[PricedLeg]:
    for booking in plan.bookings:
        leg = (booking.service.carrier, booking.service.origin, booking.service.destination)
        yield leg_name(*leg), *leg


def _stranded_cargo(result: Result) -> Warnings:
    """Warns of each cargo in transit that the plan leaves out, so that no pallet vanishes unnoticed."""
    for stock in result.stranded:
        cargo = f"{figure(stock.pallets)} pallets of {stock.product} in transit at {stock.location}"
        message = f"{cargo} can reach no plant that needs them within the periods and limits, and are left out"
        yield stock.product, message


def _currencies_with_no_rate(problem: Problem, tariffs: pl.DataFrame) -> Warnings:
    """Warns of each currency whose tariffs cannot be used, because a cheaper plan might have used them."""
    without_rate = tariffs.filter(pl.col("exchange_rate").is_null()).select("file", "line", "currency").rows()
    if not without_rate:
        return
    in_use = {tariff for service in problem.services for tariff in service.tariffs if tariff.exchange_rate is None}
    lines = {(tariff.file, tariff.line) for tariff in in_use if row_of(tariff).fault == NO_EXCHANGE_RATE}
    for currency in sorted({currency for file, line, currency in without_rate if (file, line) in lines}):
        yield currency, "its tariffs are left out of imports, as it has no exchange rate: add one to exchange_rates"


def _suppliers_with_no_first_service(problem: Problem) -> Warnings:
    """Warns of each supplier that no service leaves in the first period, as its rates start later or its ship has left.

    A supplier that is itself a plant needs no service, and is left out.
    """
    suppliers = {supply.location for supply in problem.supplies}
    plants = {forecast.location for forecast in problem.forecasts}
    served = set()
    for service in problem.services:
        has_rate = any(tariff.is_freight and tariff.exchange_rate is not None for tariff in service.tariffs)
        if service.period == 0 and has_rate:
            served.add(service.origin)
    for supplier in sorted(suppliers - served - plants):
        message = "it ships nothing in the first period: no departure with a rate can still be booked in it"
        yield supplier, message


def _unusable_rates(problem: Problem, settings: Settings) -> Warnings:
    """Warns of the services that are withheld from a product, and of the rates that it lacks a measure for."""
    unusable = UnusableRates(problem.services, (item.product for item in problem.items), settings.exact_rates)
    yield from unusable.by_service()
    for product, (rates_by_weight, effects_of_no_volume) in unusable.by_product().items():
        for rates in rates_by_weight:
            yield product.name, f"it has no weight_kg, so its imports cannot use {rates}"
        for effect in effects_of_no_volume:
            yield product.name, f"it has no volume, so in imports {effect}: give its length, width and height"


def _simplified_tariffs(problem: Problem, settings: Settings, plan: Plan) -> Warnings:
    """Warns if tariffs into the locations that the plan uses have minimum charges or bands that the model ignores."""
    destinations = {booking.service.destination for booking in plan.bookings}
    services = [service for service in problem.services if service.destination in destinations]
    simplification = left_out((service.tariffs for service in services), settings.exact_rates)
    if simplification:
        yield "imports", simplification


def _weak_comparisons(problem: Problem, result: Result) -> Warnings:
    """Warns if a plan's baseline is missing or far from proven, or if the mean outlook has no cost to compare."""
    if result.baseline is None:
        yield "imports", "there is no baseline, as a supplier alone has no plan in the time that is left"
    elif (result.baseline_gap or 0) > _WIDE_BASELINE_GAP:
        message = f"the baseline's solves have a gap of {result.baseline_gap:.2%}, so the saving may be overstated"
        yield "imports", message
    if len(problem.probability_by_outlook) > 1 and result.mean_plan_cost is None:
        message = "shipments planned for the mean outlook would leave demand unmet, so they have no cost to compare"
        yield "imports", message
