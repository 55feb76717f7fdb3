"""Gives imports the services of each period, with their tariffs from that period's rate book."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

import polars as pl

from ....models.consolidation import Service
from ....workspace.settings import Settings
from ..rates import DayRates, without_zone_freight
from ..zone_legs import Lane, zone_legs

_MINUTES_IN_A_PERIOD = {"month": 730 * 60, "week": 168 * 60}
"""A month is a twelfth of a year of 365 days."""


def import_services(tables: Mapping[str, pl.DataFrame], settings: Settings) -> Iterator[Service]:
    """Yields each service that has a tariff for its freight, period by period."""
    builder = _ServiceBuilder(tables, settings)
    for period in tables["periods"]["period"]:
        rates = builder.rates_in(period)
        services = [*builder.listed_services(period, rates), *builder.zone_services(period, rates)]
        yield from (service for service in services if any(tariff.is_freight for tariff in service.tariffs))


class _ServiceBuilder:
    """Makes the services of all periods. Periods with the same tariffs share a rate book."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: Settings) -> None:
        self._tables = tables
        self._detour_factor = settings.detour_factor
        self._minutes_in_a_period = _MINUTES_IN_A_PERIOD[settings.consolidation.period]
        self._period_lists: list[str] = tables["import_tariffs"]["periods"].unique().sort().to_list()
        self._rates_by_period_lists: dict[tuple[str, ...], DayRates] = {}
        places = tables["import_places"]
        self._hubs = set(places.filter("is_hub")["location"])
        self._lanes = _lanes(tables, open_locations=set(places.filter(~pl.col("is_closed"))["location"]))

    def rates_in(self, period: int) -> DayRates:
        period_lists = tuple(periods for periods in self._period_lists if str(period) in periods.split())
        if period_lists not in self._rates_by_period_lists:
            rate_tables = {
                "tariffs": self._tables["import_tariffs"].filter(pl.col("periods").is_in(period_lists)),
                "zones": self._tables["zones"],
                "places": self._tables["import_places"],
                "leg_distances": self._tables["import_distances"],
            }
            self._rates_by_period_lists[period_lists] = DayRates(rate_tables, self._detour_factor)
        return self._rates_by_period_lists[period_lists]

    def listed_services(self, period: int, rates: DayRates) -> Iterator[Service]:
        """Yields the services of the timetables, and of the tariffs between two locations that run on demand."""
        for row in self._tables["import_offers"].filter(period=period).iter_rows(named=True):
            tariffs, km = rates.on_service(row)
            service = Service(
                period=period,
                origin=row["origin"],
                destination=row["destination"],
                lead=self._lead(row["minutes"], row["transit_factor"]),
                tariffs=tariffs,
                carrier=row["carrier"],
                mode=row["mode"],
                name=row["service"],
                km=km,
            )
            touches_a_customer = not self._hubs.issuperset((service.origin, service.destination))
            lane_tariffs = without_zone_freight(tariffs) if row["on_demand"] and touches_a_customer else None
            if lane_tariffs is None:
                yield service
            else:
                yield replace(service, tariffs=lane_tariffs)
                yield replace(
                    service,
                    own_origin_only=service.origin not in self._hubs,
                    own_destination_only=service.destination not in self._hubs,
                )

    def zone_services(self, period: int, rates: DayRates) -> Iterator[Service]:
        """Yields the services on demand between zones. An end that is not a hub is only for its own pallets."""
        zone_tables = {
            "zone_services": self._tables["import_zone_services"].filter(period=period),
            "timetable_lanes": self._tables["import_timetable_lanes"],
        }
        on_holiday = set(self._tables["import_holidays"].filter(period=period).select("carrier", "origin").rows())
        for leg in zone_legs(rates.book, zone_tables, self._lanes, self._hubs):
            if leg.offer.is_shut_out or (leg.carrier, leg.origin) in on_holiday:
                continue
            tariffs, km = rates.on_leg(leg.offer.tariffs, leg.origin, leg.destination, leg.rate_factor)
            yield Service(
                period=period,
                origin=leg.origin,
                destination=leg.destination,
                lead=self._lead(leg.offer.transit_minutes or 0, leg.transit_factor),
                tariffs=tariffs,
                carrier=leg.carrier,
                mode=leg.offer.mode,
                name=leg.offer.service,
                km=km,
                own_origin_only=leg.origin not in self._hubs,
                own_destination_only=leg.destination not in self._hubs,
            )

    def _lead(self, minutes: int, transit_factor: Decimal) -> int:
        """Returns a transit time in periods, rounded half up."""
        return math.floor(float(minutes * transit_factor) / self._minutes_in_a_period + 0.5)


def _lanes(tables: Mapping[str, pl.DataFrame], open_locations: set[str]) -> set[Lane]:
    """Returns the open lanes from each product's supplies and cargo in transit to the plants that need it."""
    if tables["import_zone_services"].is_empty():
        return set()
    plants = tables["forecasts"].select("product", destination="location").unique()
    cargo = tables["import_stock"].filter(~pl.col("location").is_in(plants["destination"].to_list()))
    sources = pl.concat(frame.select("product", origin="location") for frame in (tables["import_supplies"], cargo))
    lanes = sources.join(plants, on="product").select("origin", "destination").rows()
    return {lane for lane in lanes if open_locations.issuperset(lane)}
