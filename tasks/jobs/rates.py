"""Turns the day's tables of tariffs, zones and places into a rate book. Every job that needs a price starts here."""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from decimal import Decimal, localcontext
from typing import Any, NamedTuple

import polars as pl

from ...models.geography import great_circle_km
from ...models.money import EXACT_DIGITS
from ...models.rating import Leg, Listing, Place, RateBook, Tariff, Zone
from ...models.rating.cards import measures_needed
from ...models.rating.rules.records import THE_DISTANCE
from ...models.rating.tariffs import OWN_NAME
from .job import RATE_TABLES

Tariffs = tuple[Tariff, ...]

_TARIFF_COLUMNS = [field.name for field in fields(Tariff) if field.name not in ("match", "exchange_rate")]
_KM_PLACES = 6
_MOST_ROWS_REMEMBERED = 50_000
"""A larger rate book would hold on to much memory while its plans are published."""


class LegRates(NamedTuple):
    """What the rating engine needs to price any shipment on one leg."""

    tariffs: Tariffs
    km: Decimal | None
    """None if it is unknown, or if no tariff depends on it."""


class DayRates:
    """One day's rate book, with the distances of its legs."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], detour_factor: float) -> None:
        """`tables` are those of RATE_TABLES."""
        listed = tables["places"].filter("is_listed")
        self.book = RateBook(_listings(tables["tariffs"]), *zones_and_places(tables))

        located = listed.select("location", "latitude", "longitude").drop_nulls()
        self._coordinates = {location: (latitude, longitude) for location, latitude, longitude in located.iter_rows()}
        self._given_km = {(origin, destination): km for origin, destination, km in tables["leg_distances"].iter_rows()}
        self._detour_factor = float(detour_factor)
        self._scaled_and_needs_km: dict[tuple[int, Decimal], tuple[Tariffs, bool]] = {}

    def on_service(self, service: Mapping[str, Any]) -> LegRates:
        """The rates of a row of sql/network/services.sql."""
        origin = service["origin"]
        destination = service["destination"]
        leg = Leg(
            carrier=service["carrier"],
            origin=origin,
            destination=destination,
            mode=service["mode"],
            service=service["service"],
            transit_minutes=service["minutes"],
            on_demand=service["on_demand"],
        )
        return self.on_leg(self.book.tariffs_for(leg), origin, destination, service["rate_factor"])

    def on_leg(self, tariffs: Tariffs, origin: str, destination: str, rate_factor: Decimal) -> LegRates:
        """Tariffs that the book gave for a leg, scaled by the scenario's factor, with the leg's distance.

        The book keeps each tuple that it gives, so its id stands for it. Legs that share one share the scaled one too.
        """
        key = (id(tariffs), rate_factor)
        if key not in self._scaled_and_needs_km:
            scaled = tariffs if rate_factor == 1 else tuple(_scaled(tariff, rate_factor) for tariff in tariffs)
            needs_km = any(measures_needed(tariff) & THE_DISTANCE for tariff in tariffs)
            self._scaled_and_needs_km[key] = (scaled, needs_km)
        scaled, needs_km = self._scaled_and_needs_km[key]
        return LegRates(scaled, self.km_between(origin, destination) if needs_km else None)

    def km_between(self, origin: str, destination: str) -> Decimal | None:
        """The given distance, else its reverse, else the great circle times the detour factor, else None."""
        for pair in ((origin, destination), (destination, origin)):
            if pair in self._given_km:
                return self._given_km[pair]
        if origin not in self._coordinates or destination not in self._coordinates:
            return None
        km = great_circle_km(self._coordinates[origin], self._coordinates[destination]) * self._detour_factor
        return round(Decimal(km), _KM_PLACES)


class _Remembered(NamedTuple):
    tables: list[pl.DataFrame]
    detour_factor: float
    rates: DayRates


_last_rates: deque[_Remembered] = deque(maxlen=1)


def day_rates(tables: Mapping[str, pl.DataFrame], detour_factor: float) -> DayRates:
    """The rates of these tables. Most dates of a backfill have those of the date before, which are then used again."""
    rate_tables = [tables[name] for name in RATE_TABLES]
    for last in list(_last_rates):
        if last.detour_factor == detour_factor and all(map(pl.DataFrame.equals, last.tables, rate_tables)):
            return last.rates
    rates = DayRates(tables, detour_factor)
    if sum(map(len, rate_tables)) <= _MOST_ROWS_REMEMBERED:
        _last_rates.append(_Remembered(rate_tables, detour_factor, rates))
    return rates


def without_zone_freight(tariffs: Tariffs) -> Tariffs | None:
    """A leg's tariffs less the freight that names a zone, or None if that would change no price.

    A lane's own rate for one commodity makes a service that any order may take. Other goods are priced there by a
    zone's rate, which must not take them by way of another customer.
    """
    by_zone = [tariff for tariff in tariffs if tariff.is_freight and not _names_both_ends(tariff)]
    if not by_zone:
        return None
    others = tuple(tariff for tariff in tariffs if tariff not in by_zone)
    zones_are_shut_out = any(tariff.is_freight and tariff.commodity is None for tariff in others)
    return None if zones_are_shut_out else others


def _names_both_ends(tariff: Tariff) -> bool:
    return tariff.match.origin_width == OWN_NAME and tariff.match.destination_width == OWN_NAME


def zones_and_places(tables: Mapping[str, pl.DataFrame]) -> tuple[list[Zone], list[Place]]:
    """The entries of the day's zones, and the listed locations that they may hold."""
    listed = tables["places"].filter("is_listed").select("location", "country", "postcode")
    zones = [Zone(**row) for row in tables["zones"].iter_rows(named=True)]
    places = [Place(**row) for row in listed.iter_rows(named=True)]
    return zones, places


def _listings(tariffs: pl.DataFrame) -> Iterator[Listing]:
    """A listing for each row of sql/network/tariffs.sql. A blank term leaves its field at the default."""
    columns_in_use = [name for name in _TARIFF_COLUMNS if tariffs[name].count()]
    all_terms = tariffs.select(columns_in_use).iter_rows(named=True)
    scopes = tariffs.select("carrier", "origin", "destination", "mode", "service", transit_minutes="minutes")
    all_scopes = scopes.iter_rows(named=True)
    for terms, exchange_rate, scope in zip(all_terms, tariffs["exchange_rate"], all_scopes, strict=True):
        given = {name: value for name, value in terms.items() if value is not None}
        yield Listing(tariff=Tariff(**given, exchange_rate=exchange_rate), **scope)


def _scaled(tariff: Tariff, factor: Decimal) -> Tariff:
    """The tariff with its three amounts scaled. A percent stays, as the freight that it applies to is scaled."""
    with localcontext(prec=EXACT_DIGITS):
        return replace(
            tariff,
            rate=tariff.rate if tariff.basis == "percent" else tariff.rate * factor,
            minimum_charge=tariff.minimum_charge * factor,
            base_charge=tariff.base_charge * factor,
        )
