"""The day's services and transfers, for the jobs that travel on them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import ROUND_HALF_UP
from functools import cache

import polars as pl

from ...models.routing import Arrival, Crossing, Service, Tariff, Transfer
from ...sources.values.weekdays import weekday_numbers
from ...workspace.zones import zone


def services_of(tables: Mapping[str, pl.DataFrame], wait: str) -> Iterator[Service]:
    tariffs, holidays = defaultdict(list), defaultdict(set)
    for offer in tables["offers"].iter_rows(named=True):
        tariffs[offer.pop("number")].append(Tariff(**offer))
    for day, carrier, location in tables["holidays"].iter_rows():
        holidays[carrier, location].add(day)
    opening = {row["crossing"]: row for row in tables["crossings"].iter_rows(named=True)}

    @cache
    def closed_days(carrier: str, origin: str) -> frozenset[date]:
        return frozenset(day for who in (carrier, None) for at in (origin, None) for day in holidays.get((who, at), ()))

    @cache
    def crossing(name: str, lane: str) -> Crossing:
        estimates = tables["border_estimates"].filter(crossing=name, lane=lane)[f"{wait}_minutes"]
        *hourly, overall = (math.floor(minutes + 0.5) for minutes in estimates)
        row = opening[name]
        return Crossing(
            name=name,
            hourly_minutes=tuple(hourly),
            overall_minutes=overall,
            timezone=zone(row["timezone"]),
            weekdays=weekday_numbers(row["weekdays"]),
            opens=row["opens"],
            closes=row["closes"],
        )

    same = ("carrier", "mode", "origin", "destination", "departure_time", "valid_from", "valid_to", "cutoff_minutes")
    for row in tables["services"].iter_rows(named=True):
        arrival = None
        if row["arrival_day_offset"] is not None and row["transit_factor"] == 1:
            arrival = Arrival(
                day_offset=row["arrival_day_offset"], clock=row["arrival_time"], timezone=zone(row["arrival_zone"])
            )
        yield Service(
            **{name: row[name] for name in (*same, "capacity_units", "min_units", "voyage", "loading", "unloading")},
            transit_minutes=int((row["minutes"] * row["transit_factor"]).to_integral_value(ROUND_HALF_UP)),
            tariffs=tuple(tariffs[row["number"]]),
            timezone=zone(row["departure_zone"]),
            weekdays=weekday_numbers(row["weekdays"]),
            arrival=arrival,
            holidays=closed_days(row["carrier"], row["origin"]),
            crossing=row["crossing"] and crossing(row["crossing"], row["lane"]),
        )


def transfers_of(tables: Mapping[str, pl.DataFrame]) -> tuple[Transfer, ...]:
    return tuple(Transfer(**row) for row in tables["transfers"].iter_rows(named=True))
