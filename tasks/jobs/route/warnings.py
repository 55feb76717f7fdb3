"""What a planner should know about the day's routes, besides the plans."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

import polars as pl

from ....models.money import figure
from ....models.routing import Problem, Result, Settings
from ....workspace.names import hint

Warnings = Iterator[tuple[str | None, str]]


def route_warnings(
    tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result
) -> Warnings:
    yield from _of_tariffs(tables["tariffs"], problem)
    yield from _of_borders(tables["services"], tables["border_estimates"])
    yield from _of_transfers(problem)
    yield from _of_overbooking(problem, settings, result)
    tariffs = (tariff for service in problem.services for tariff in service.tariffs)
    if any(tariff.basis == "kg" or tariff.min_kg or tariff.max_kg is not None for tariff in tariffs):
        for order in (order for order in problem.orders if order.weight_kg is None):
            yield order.order_id, "it has no weight, so rates that depend on weight are left out: give weight_kg"
    for order_id in result.orders.filter(status="feasible")["order_id"]:
        yield order_id, "its frontier is incomplete, so a better chain may be missing: raise route.time_limit_seconds"


def _leg(carrier: str, origin: str, destination: str) -> str:
    return f"{carrier}, {origin} to {destination}"


def _of_tariffs(tariffs: pl.DataFrame, problem: Problem) -> Warnings:
    for currency in tariffs.filter(pl.col("exchange_rate").is_null())["currency"].unique().sort():
        yield (
            currency,
            "its tariffs are left out, as it has no exchange rate by the plan date: add one to exchange_rates",
        )
    for lane in tariffs.filter("is_service", "is_timetabled").select("carrier", "origin", "destination").iter_rows():
        yield (
            _leg(*lane),
            (
                "a tariff's transit time matches none of the timetable's, so it counts as a daily service of its own: "
                "if it prices the timetable, blank its transit time"
            ),
        )
    priced = {(s.carrier, s.origin, s.destination, s.mode) for s in problem.services if s.tariffs}
    for s in problem.services:
        if (s.carrier, s.origin, s.destination, s.mode) not in priced:
            yield (
                _leg(s.carrier, s.origin, s.destination),
                "no tariff in force prices this service, so it is not offered",
            )


def _of_borders(services: pl.DataFrame, estimates: pl.DataFrame) -> Warnings:
    overall = estimates.filter(pl.col("hour").is_null())
    read = set(overall.filter(pl.col("readings") > 0)["crossing"])
    unread = overall.filter(readings=0).join(services, on=["crossing", "lane"], how="semi", maintain_order="left")
    for crossing, lane, minutes in unread.select("crossing", "lane", "expected_minutes").iter_rows():
        yield (
            f"{crossing}, {lane} lane",
            (
                f"this crossing has no recent readings, so its wait is border.default_minutes, {figure(minutes)}."
                + ("" if crossing in read else hint(crossing, read, 0.85))
            ),
        )


def _of_transfers(problem: Problem) -> Warnings:
    at = defaultdict(dict)
    for row in problem.transfers:
        at[row.location][row.from_mode, row.to_mode] = (row.cost, row.handling_minutes)
    for location, rows in at.items():
        for arriving in (a for a, b in rows if a and not b):
            for leaving in (b for a, b in rows if b and not a):
                if (arriving, leaving) not in rows and rows[arriving, None] != rows[None, leaving]:
                    yield (
                        location,
                        (
                            f"two transfers fit {arriving} to {leaving} equally, so the dearer applies: "
                            "add a row with both modes"
                        ),
                    )


def _of_overbooking(problem: Problem, settings: Settings, result: Result) -> Warnings:
    """An on-demand service has its capacity for each local day."""
    limited = [number for number, service in enumerate(problem.services) if service.capacity_units is not None]
    legs = result.legs.filter(pl.col("service").is_in(limited))
    legs = legs.join(result.points.filter("recommended"), on=["order_id", "point"], how="semi")
    units, booked = {order.order_id: order.units for order in problem.orders}, defaultdict(Decimal)
    for order_id, number, departs in legs.select("order_id", "service", "departs_at").iter_rows():
        day = departs.astimezone(problem.services[number].timezone).date()
        booked[number, day if settings.timing == "timetable" else problem.plan_date] += units[order_id]
    for (number, day), total in sorted(booked.items()):
        s = problem.services[number]
        if s.capacity_units is not None and total > s.capacity_units:
            yield (
                _leg(s.carrier, s.origin, s.destination),
                (
                    f"the departure on {day} is overbooked: the recommended chains put {figure(total)} units "
                    f"on a capacity of {figure(s.capacity_units)}"
                ),
            )
