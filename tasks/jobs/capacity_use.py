"""Builds `capacity_use`: what a job's recommended plans put on the departures that have a capacity.

Publishing adds these rows up over all jobs and plan dates, to warn of overbooking. See warehouse/overbooking.py.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

import polars as pl

from ...sources.values.weekdays import weekday_numbers
from ...workspace.zones import zone
from .job import JobInput

if TYPE_CHECKING:  # Importing the models would load Numba and CVXPY.
    from ...models import flow, routing

ServiceRow = Mapping[str, Any]
"""A row of sql/network/services.sql."""

LINE_COLUMNS = ("order_id", "product", "product_line", "line_id")
"""These tell an order line from all others."""

_UNITS = pl.Decimal(38, 6)
_SERVICE_NAMES = ("carrier", "mode", "origin", "destination", "service", "voyage")
_DEPARTURES_SCHEMA = {
    "number": pl.Int64,
    "departure_date": pl.Date,
    **dict.fromkeys(_SERVICE_NAMES, pl.String),
    "departure_time": pl.String,
    "variant": pl.Int64,
    "capacity_units": _UNITS,
}


def route_capacity_use(job_input: JobInput, result: routing.Result) -> pl.DataFrame:
    """The rows for the recommended chains. With day timing, every leg takes the departure of the plan date."""
    services = _limited_services(job_input.tables["services"])
    if not services:
        return pl.DataFrame()
    legs = result.legs.filter(pl.col("service").is_in(list(services)))
    legs = legs.join(result.points.filter("recommended"), on=["order_id", "point"], how="semi")
    legs = legs.select("order_id", "departs_at", number=pl.col("service").cast(pl.Int64))
    if job_input.settings.route.timing == "timetable":
        legs = _with_departure_dates(legs, services)
    else:
        legs = legs.with_columns(departure_date=pl.lit(job_input.plan_date))
    lines = job_input.tables["lines"].select(*LINE_COLUMNS, units="quantity")
    return _on_departures("route", legs.drop("departs_at").join(lines, on="order_id"), services)


def flow_capacity_use(job_input: JobInput, result: flow.Result) -> pl.DataFrame:
    """The rows for the cheapest flow, which is the one recommended. Flows take the departures of the plan date."""
    services = _limited_services(job_input.tables["services"])
    if not services or not result.plans:
        return pl.DataFrame()
    rows = []
    for shipment in result.plans[0].shipments:
        for number in services.keys() & shipment.services:
            rows.append((shipment.demand, number, shipment.quantity))
    schema = {"demand": pl.UInt32, "number": pl.Int64, "units": pl.Float64}
    cargo = pl.DataFrame(rows, schema, orient="row").with_columns(departure_date=pl.lit(job_input.plan_date))
    lines = job_input.tables["lines"].select(LINE_COLUMNS).with_row_index("demand")  # Each line is one demand.
    return _on_departures("flow", cargo.join(lines, on="demand").drop("demand"), services)


def _limited_services(services: pl.DataFrame) -> dict[int, ServiceRow]:
    """The services that have a capacity, by number, with any others that may list the same departures again."""
    limited = services.filter(pl.col("capacity_units").is_not_null())
    if limited.is_empty():
        return {}
    alike = services.join(limited, on=[*_SERVICE_NAMES, "departure_time"], how="semi", nulls_equal=True)
    return {row["number"]: row for row in alike.iter_rows(named=True)}


def _with_departure_dates(legs: pl.DataFrame, services: Mapping[int, ServiceRow]) -> pl.DataFrame:
    """Adds the day on which each leg leaves, in its timetable's zone. Many legs leave together, and share the work."""
    moments = legs.select("number", "departs_at").unique()
    days = [
        departs_at.astimezone(zone(services[number]["departure_zone"])).date()
        for number, departs_at in moments.iter_rows()
    ]
    return legs.join(moments.with_columns(departure_date=pl.Series(days, dtype=pl.Date)), on=["number", "departs_at"])


def _on_departures(job: str, cargo: pl.DataFrame, services: Mapping[int, ServiceRow]) -> pl.DataFrame:
    """The table, from `cargo`, which gives each order line a service's number, a day and units."""
    listings = defaultdict(list)
    for service in services.values():
        listings[_name_and_time(service)].append(service)
    departures = []
    for number, day in cargo.select("number", "departure_date").unique().iter_rows():
        service = services[number]
        departures.append(_departure(service, day, listings[_name_and_time(service)]))
    limited_departures = pl.DataFrame(departures, _DEPARTURES_SCHEMA).drop_nulls("capacity_units")
    rows = cargo.join(limited_departures, on=["number", "departure_date"]).drop("number")
    totals = rows.group_by(pl.exclude("units")).agg(pl.col("units").sum().cast(_UNITS))
    return totals.with_columns(job=pl.lit(job)).sort(pl.all())


def _departure(service: ServiceRow, day: date, listings: Sequence[ServiceRow]) -> dict[str, Any]:
    """Describes the service's departure on a day. `listings` are the services with its names and its time of leaving.

    A service's number changes from one plan date to the next, so it cannot stand for the departure. Listings that
    also travel alike are one departure, such as a weekly row and a dated one. It has the largest capacity that any of
    them states. One that is slower or crosses elsewhere is another variant. Variants are numbered, and not known by
    their hours, so that a ship stays the same departure when a new timetable corrects its arrival.
    """
    running = [listing for listing in listings if listing is service or _runs_on(listing, day)]
    journeys = sorted({_journey(listing) for listing in running})
    capacities = [listing["capacity_units"] for listing in running if _journey(listing) == _journey(service)]
    clock = service["departure_time"]
    return {
        **{name: service[name] for name in ("number", *_SERVICE_NAMES)},
        "departure_date": day,
        "departure_time": None if clock is None else f"{clock:%H:%M}",
        "variant": journeys.index(_journey(service)) + 1,
        "capacity_units": max((capacity for capacity in capacities if capacity is not None), default=None),
    }


def _name_and_time(service: ServiceRow) -> tuple[Any, ...]:
    return tuple(service[column] for column in (*_SERVICE_NAMES, "departure_time"))


def _journey(service: ServiceRow) -> tuple[int, str, str]:
    """The service's minutes of transit, and its border crossing and lane if it has one."""
    if service["crossing"] is None:
        return service["minutes"], "", ""
    return service["minutes"], service["crossing"], service["lane"]


def _runs_on(service: ServiceRow, day: date) -> bool:
    is_valid = service["valid_from"] <= day <= service["valid_to"]
    return is_valid and day.weekday() in weekday_numbers(service["weekdays"])
