"""What a planner should know about the day's routes, besides the plans."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

import polars as pl

from ....models.money import figure
from ....models.routing import Problem, Result, Settings
from ..network_warnings import leg_name, network_warnings
from ..result_tables import Warnings


def route_warnings(
    tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result
) -> Warnings:
    yield from network_warnings(tables, problem.services, problem.transfers)
    yield from _of_overbooking(problem, settings, result)
    tariffs = (tariff for service in problem.services for tariff in service.tariffs)
    if any(tariff.basis == "kg" or tariff.min_kg or tariff.max_kg is not None for tariff in tariffs):
        for order in (order for order in problem.orders if order.weight_kg is None):
            yield order.order_id, "it has no weight, so rates that depend on weight are left out: give weight_kg"
    for order_id in result.orders.filter(status="feasible")["order_id"]:
        yield order_id, "its frontier is incomplete, so a better chain may be missing: raise route.time_limit_seconds"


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
                leg_name(s.carrier, s.origin, s.destination),
                (
                    f"the departure on {day} is overbooked: the recommended chains put {figure(total)} units "
                    f"on a capacity of {figure(s.capacity_units)}"
                ),
            )
