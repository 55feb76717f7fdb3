"""Finds the parcel rates for an order's lane, each with its carrier's rank."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from ....models import packing
from ....models.rating import Leg
from ....models.rating.book import Offer
from ....workspace.settings import Settings
from ..carriers import rank_carriers
from ..rates import DayRates, LegRates

Rates = tuple[packing.Rate, ...]

_MODE = "parcel"


class Lane(NamedTuple):
    """Where a parcel travels from and to. An end is blank if the order gives none, and no one tariff's lane fits."""

    origin: str | None
    destination: str | None


class _Service(NamedTuple):
    """A carrier's service on a lane, as the rate book describes it and as the scenario prices it."""

    leg: Leg
    offer: Offer
    scaled: LegRates


class ParcelRates:
    """One day's parcel rates by lane.

    Lanes that the tariffs cannot tell apart, such as those to the postcodes of one zone, get the very same tuple. The
    solver recognises that quickly, and packs their orders alike.
    """

    def __init__(self, tables: Mapping[str, pl.DataFrame], settings: Settings, day: date) -> None:
        tariffs = tables["parcel_rates"].filter(rates_date=day)
        self._rates_by_lane: dict[Lane, Rates] = {}
        self._rates_by_services: dict[tuple[tuple[int, Decimal | None], ...], Rates] = {}
        self._has_tariffs = not tariffs.is_empty()
        if not self._has_tariffs:
            return
        self._day_rates = DayRates({**tables, "tariffs": tariffs}, settings.detour_factor)
        self._ranking = rank_carriers(tables, settings)
        freight = tariffs.filter(charge="freight")
        self._rate_factors: dict[str, Decimal] = dict(freight.select("carrier", "rate_factor").unique().iter_rows())
        transits = freight.select("carrier", "minutes", "scenario_minutes").unique()
        self._scenario_minutes = {(carrier, given): scaled for carrier, given, scaled in transits.iter_rows()}

    def on_lane(self, lane: Lane) -> Rates:
        """Returns the lane's rates, if it has any."""
        if not self._has_tariffs or lane.origin is None or lane.destination is None:
            return ()
        if lane not in self._rates_by_lane:
            services = list(self._services(lane.origin, lane.destination))
            # The book keeps each offer that it gives, so its id stands for it.
            key = tuple((id(service.offer), service.scaled.km) for service in services)
            if key not in self._rates_by_services:
                self._rates_by_services[key] = tuple(rate for service in services for rate in self._rates(service))
            self._rates_by_lane[lane] = self._rates_by_services[key]
        return self._rates_by_lane[lane]

    def _services(self, origin: str, destination: str) -> Iterator[_Service]:
        """Yields each service of each carrier between these places, but those that a narrower tariff shuts out."""
        book = self._day_rates.book
        for carrier in book.carriers:
            for offer in book.offers_between(carrier, origin, destination):
                if not offer.is_shut_out:
                    leg = Leg(carrier, origin, destination, _MODE, offer.service, offer.transit_minutes)
                    scaled = self._day_rates.on_leg(offer.tariffs, origin, destination, self._rate_factors[carrier])
                    yield _Service(leg, offer, scaled)

    def _rates(self, service: _Service) -> Iterator[packing.Rate]:
        """Yields a rate for each of the service's tariffs. One that gives no transit time of its own promises none."""
        leg = service.leg
        untimed_tariffs = set(self._day_rates.book.tariffs_for(leg._replace(transit_minutes=None)))
        minutes = self._scenario_minutes[leg.carrier, leg.transit_minutes]
        for listed_tariff, tariff in zip(service.offer.tariffs, service.scaled.tariffs, strict=True):
            yield packing.Rate(
                carrier=leg.carrier,
                tariff=tariff,
                rank=self._ranking.rank(leg.carrier),
                transit_minutes=None if listed_tariff in untimed_tariffs else minutes,
                service=repr((leg.service, leg.transit_minutes)),
                km=service.scaled.km,
            )
