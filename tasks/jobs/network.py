"""Turns the day's network tables into the services and transfers of the jobs that travel on them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import ROUND_HALF_UP
from functools import cache
from typing import Any

import polars as pl

from ...models.routing import Arrival, Crossing, Service, Tariff, Transfer
from ...sources.values.weekdays import weekday_numbers
from ...workspace.zones import zone
from .interchanges import interchange_of

ServiceRow = Mapping[str, Any]
"""A row of sql/network/services.sql."""


def services_of(tables: Mapping[str, pl.DataFrame], wait: str) -> Iterator[Service]:
    """A service for each row of `services`, in that order, with its tariffs, holidays and border crossing.

    `wait` names the estimate of border waits to plan with: expected, low or high.
    """
    tariffs = _tariffs_by_service(tables["offers"])
    holidays = _holidays_by_scope(tables["holidays"])

    @cache
    def closed_days(carrier: str, origin: str) -> frozenset[date]:
        return _closed_days(holidays, carrier, origin)

    @cache
    def crossing(name: str, lane: str) -> Crossing:
        return _crossing(tables, name, lane, wait)

    for row in tables["services"].iter_rows(named=True):
        yield _service(
            row,
            tariffs=tuple(tariffs.get(row["number"], ())),
            holidays=closed_days(row["carrier"], row["origin"]),
            crossing=crossing(row["crossing"], row["lane"]) if row["crossing"] else None,
        )


def transfers_of(tables: Mapping[str, pl.DataFrame]) -> tuple[Transfer, ...]:
    return tuple(Transfer(**row) for row in tables["transfers"].iter_rows(named=True))


def _service(
    row: ServiceRow, tariffs: tuple[Tariff, ...], holidays: frozenset[date], crossing: Crossing | None
) -> Service:
    """The service of this row. Its transit is stretched by the scenario's factor, to the nearest minute."""
    transit_minutes = (row["minutes"] * row["transit_factor"]).to_integral_value(ROUND_HALF_UP)
    return Service(
        carrier=row["carrier"],
        mode=row["mode"],
        origin=row["origin"],
        destination=row["destination"],
        transit_minutes=int(transit_minutes),
        tariffs=tariffs,
        timezone=zone(row["departure_zone"]),
        weekdays=weekday_numbers(row["weekdays"]),
        departure_time=row["departure_time"],
        arrival=_timetabled_arrival(row),
        valid_from=row["valid_from"],
        valid_to=row["valid_to"],
        holidays=holidays,
        cutoff_minutes=row["cutoff_minutes"],
        capacity_units=row["capacity_units"],
        min_units=row["min_units"],
        crossing=crossing,
        voyage=row["voyage"],
        loading=row["loading"],
        unloading=row["unloading"],
        interchange=interchange_of(row["feed_changes"]),
    )


def _timetabled_arrival(row: ServiceRow) -> Arrival | None:
    """The service's arrival by the clock, if it has one. That no longer holds once a scenario changes its transit."""
    if row["arrival_day_offset"] is None or row["transit_factor"] != 1:
        return None
    return Arrival(day_offset=row["arrival_day_offset"], clock=row["arrival_time"], timezone=zone(row["arrival_zone"]))


def _tariffs_by_service(offers: pl.DataFrame) -> dict[int, list[Tariff]]:
    """The tariffs that price each service, by the service's number."""
    tariffs = defaultdict(list)
    for offer in offers.iter_rows(named=True):
        service_number = offer.pop("number")
        tariffs[service_number].append(Tariff(**offer))
    return tariffs


def _holidays_by_scope(holidays: pl.DataFrame) -> dict[tuple[str | None, str | None], set[date]]:
    """The holidays of each pair of carrier and location. None stands for any carrier, or for any location."""
    days = defaultdict(set)
    for day, carrier, location in holidays.iter_rows():
        days[carrier, location].add(day)
    return days


def _closed_days(
    holidays: Mapping[tuple[str | None, str | None], set[date]], carrier: str, origin: str
) -> frozenset[date]:
    """The days on which this carrier does not leave this origin, by a holiday of both, of either, or of everyone."""
    scopes = ((carrier, origin), (carrier, None), (None, origin), (None, None))
    return frozenset(day for scope in scopes for day in holidays.get(scope, ()))


def _crossing(tables: Mapping[str, pl.DataFrame], name: str, lane: str, wait: str) -> Crossing:
    """One lane of a crossing, with its opening hours, and its estimated waits rounded half up to whole minutes.

    A lane's estimates come as a row for each hour of the week, and then one row for all hours together.
    """
    estimates = tables["border_estimates"].filter(crossing=name, lane=lane)[f"{wait}_minutes"]
    *hourly_minutes, overall_minutes = (math.floor(minutes + 0.5) for minutes in estimates)
    opening_hours = tables["crossings"].filter(crossing=name).row(-1, named=True)
    return Crossing(
        name=name,
        hourly_minutes=tuple(hourly_minutes),
        overall_minutes=overall_minutes,
        timezone=zone(opening_hours["timezone"]),
        weekdays=weekday_numbers(opening_hours["weekdays"]),
        opens=opening_hours["opens"],
        closes=opening_hours["closes"],
    )
