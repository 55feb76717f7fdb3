"""What a planner should know about the day's routes, besides the plans."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import polars as pl

from ....models.money import figure
from ....models.routing import Problem, Result, Settings
from ....models.routing.pricing import measures_in_use
from ..network_warnings import leg_name, network_warnings
from ..result_tables import Warnings


def route_warnings(
    tables: Mapping[str, pl.DataFrame], problem: Problem, settings: Settings, result: Result
) -> Warnings:
    """The warnings about the day's network, and then those about its route plans."""
    yield from network_warnings(tables, problem.services, problem.transfers)
    yield from _overbooked_departures(problem, settings, result)
    yield from _orders_without_weight(problem)
    yield from _incomplete_frontiers(result)


def _overbooked_departures(problem: Problem, settings: Settings, result: Result) -> Warnings:
    """Warns where the recommended chains together exceed a departure's capacity, as each order is planned by itself."""
    for (number, day), units in sorted(_booked_units(problem, settings, result).items()):
        service = problem.services[number]
        if service.capacity_units is not None and units > service.capacity_units:
            message = (
                f"the departure on {day} is overbooked: the recommended chains put {figure(units)} units "
                f"on a capacity of {figure(service.capacity_units)}"
            )
            yield leg_name(service.carrier, service.origin, service.destination), message


def _booked_units(problem: Problem, settings: Settings, result: Result) -> dict[tuple[int, date], Decimal]:
    """The units that the recommended chains put on each service that has a capacity, by its number and local day.

    An on-demand service has its capacity anew on each day. With day timing, everything leaves on the plan date.
    """
    limited = [number for number, service in enumerate(problem.services) if service.capacity_units is not None]
    legs = result.legs.filter(pl.col("service").is_in(limited))
    recommended_legs = legs.join(result.points.filter("recommended"), on=["order_id", "point"], how="semi")
    units_of_order = {order.order_id: order.units for order in problem.orders}
    booked_units = defaultdict(Decimal)
    for order_id, number, departs_at in recommended_legs.select("order_id", "service", "departs_at").iter_rows():
        if settings.timing == "timetable":
            day = departs_at.astimezone(problem.services[number].timezone).date()
        else:
            day = problem.plan_date
        booked_units[number, day] += units_of_order[order_id]
    return booked_units


def _orders_without_weight(problem: Problem) -> Warnings:
    """Warns of each order that has no weight, if any tariff needs one: a cheaper chain may have been passed over."""
    if not measures_in_use(problem.services).weight:
        return
    for order in problem.orders:
        if order.weight_kg is None:
            yield order.order_id, "it has no weight, so rates that depend on weight are left out: give weight_kg"


def _incomplete_frontiers(result: Result) -> Warnings:
    """Warns of each order whose solve found some chains, but ran out of time before it had proven them to be all."""
    for order_id in result.orders.filter(status="feasible")["order_id"]:
        yield order_id, "its frontier is incomplete, so a better chain may be missing: raise route.time_limit_seconds"
