"""Turns the day's network tables into the services and transfers of the jobs that travel on them."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import polars as pl

from ...models.routing import Arrival, Crossing, Service, Transfer
from ...sources.values.weekdays import weekday_numbers
from ...workspace.settings import Settings
from ...workspace.zones import zone
from .holidays import Holidays
from .interchanges import interchange_of
from .rates import day_rates, without_zone_freight
from .transit_times import stretched_minutes
from .zone_legs import Lane, ZoneLeg, zone_legs

ServiceRow = Mapping[str, Any]
"""A row of sql/network/services.sql."""


class DayNetwork(NamedTuple):
    services: tuple[Service, ...]
    table: pl.DataFrame
    """The rows of sql/network/services.sql, and then one for each leg between zones. They go with `services`."""


def day_network(tables: Mapping[str, pl.DataFrame], settings: Settings, lanes: Collection[Lane]) -> DayNetwork:
    """The services that orders on these lanes may use, with their tariffs, holidays and border crossings."""
    builder = _ServiceBuilder(tables, settings)
    listed = []
    by_zone = []
    for row in tables["services"].iter_rows(named=True):
        service = builder.listed_service(row)
        touches_a_customer = not builder.hubs.issuperset((service.origin, service.destination))
        lane_tariffs = without_zone_freight(service.tariffs) if row["on_demand"] and touches_a_customer else None
        if lane_tariffs is None:
            listed.append(service)
        else:
            listed.append(replace(service, tariffs=lane_tariffs))
            by_zone.append(builder.for_own_orders(service))

    legs = zone_legs(builder.rates.book, tables, lanes, builder.hubs)
    by_zone += [builder.zone_service(leg) for leg in legs if not leg.offer.is_shut_out]
    if not by_zone:
        return DayNetwork(tuple(listed), tables["services"])
    table = pl.concat(
        [tables["services"], _rows_of(by_zone, len(listed), builder.timezone_names)], how="diagonal_relaxed"
    )
    return DayNetwork((*listed, *by_zone), table)


def transfers_of(tables: Mapping[str, pl.DataFrame]) -> tuple[Transfer, ...]:
    return tuple(Transfer(**row) for row in tables["transfers"].iter_rows(named=True))


class _ServiceBuilder:
    """Makes the services of one day. It remembers the holidays and crossings that many of them share."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: Settings) -> None:
        self.rates = day_rates(tables, settings.detour_factor)
        self.hubs = set(tables["places"].filter("is_hub")["location"])
        self.timezone_names: dict[str, str] = dict(tables["places"].select("location", "timezone").iter_rows())
        """The time zone of each place that a leg between zones may touch."""
        self._first_day, self._last_day = tables["horizon"].row(0)
        self._closed_days = Holidays(tables["holidays"]).closed_days
        self._crossing = cache(partial(_crossing, tables, wait=settings.border.wait))

    def listed_service(self, row: ServiceRow) -> Service:
        """The service of a timetable row, or of a tariff between two locations that runs on demand."""
        carrier = row["carrier"]
        origin = row["origin"]
        destination = row["destination"]
        tariffs, km = self.rates.on_service(row)
        return Service(
            carrier=carrier,
            mode=row["mode"],
            name=row["service"],
            origin=origin,
            destination=destination,
            transit_minutes=stretched_minutes(row["minutes"], row["transit_factor"]),
            tariffs=tariffs,
            km=km,
            timezone=zone(row["departure_zone"]),
            weekdays=weekday_numbers(row["weekdays"]),
            departure_time=row["departure_time"],
            arrival=_timetabled_arrival(row),
            valid_from=row["valid_from"],
            valid_to=row["valid_to"],
            holidays=self._closed_days(carrier, origin),
            cutoff_minutes=row["cutoff_minutes"],
            capacity_units=row["capacity_units"],
            min_units=row["min_units"],
            crossing=self._crossing(row["crossing"], row["lane"]) if row["crossing"] else None,
            voyage=row["voyage"],
            loading=row["loading"],
            unloading=row["unloading"],
            interchange=interchange_of(row["feed_changes"]),
        )

    def for_own_orders(self, service: Service) -> Service:
        """The service, but with each end that is not a hub kept for that end's own orders."""
        return replace(
            service,
            own_origin_only=service.origin not in self.hubs,
            own_destination_only=service.destination not in self.hubs,
        )

    def zone_service(self, leg: ZoneLeg) -> Service:
        """The service on demand for a leg between zones. An end that is not a hub is only for that end's own orders."""
        tariffs, km = self.rates.on_leg(leg.offer.tariffs, leg.origin, leg.destination, leg.rate_factor)
        return Service(
            carrier=leg.carrier,
            mode=leg.offer.mode,
            name=leg.offer.service,
            origin=leg.origin,
            destination=leg.destination,
            transit_minutes=stretched_minutes(leg.offer.transit_minutes or 0, leg.transit_factor),
            tariffs=tariffs,
            km=km,
            timezone=zone(self.timezone_names[leg.origin]),
            valid_from=self._first_day,
            valid_to=self._last_day,
            holidays=self._closed_days(leg.carrier, leg.origin),
            own_origin_only=leg.origin not in self.hubs,
            own_destination_only=leg.destination not in self.hubs,
            is_by_zone=True,
        )


def _rows_of(services: Sequence[Service], first_number: int, timezone_names: Mapping[str, str]) -> pl.DataFrame:
    """The columns of sql/network/services.sql that results show, for services that are not in that table."""
    columns = {
        "carrier": [service.carrier for service in services],
        "mode": [service.mode for service in services],
        "service": [service.name for service in services],
        "origin": [service.origin for service in services],
        "destination": [service.destination for service in services],
        "origin_zone": [timezone_names[service.origin] for service in services],
        "destination_zone": [timezone_names[service.destination] for service in services],
    }
    rows = pl.DataFrame(columns, dict.fromkeys(columns, pl.String))
    return rows.with_columns(number=pl.int_range(pl.len()) + first_number, on_demand=True)


def _timetabled_arrival(row: ServiceRow) -> Arrival | None:
    """The service's arrival by the clock, if it has one. That no longer holds once a scenario changes its transit."""
    if row["arrival_day_offset"] is None or row["transit_factor"] != 1:
        return None
    return Arrival(day_offset=row["arrival_day_offset"], clock=row["arrival_time"], timezone=zone(row["arrival_zone"]))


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
