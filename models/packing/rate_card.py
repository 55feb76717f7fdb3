"""Asks the rating engine what each service of a lane charges for one packed box, and chooses among them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..rating import Cartons, Charge, Shipment
from ..rating.cards import cargo_of, row_of, uses_chargeable_weight
from ..rating.measures import measures_read, seen_through
from ..rating.quotes import RateCard
from ..rating.rules.one_row import chargeable_kg, sizes_for
from .problem import BASES_NOT_FOR_BOXES, Box, Line, Rate

_EXACT_DIGITS = 80
"""With this precision, the product of a box's three sides is not rounded."""


class Contents(NamedTuple):
    """What a price can depend on, of the goods in a box."""

    unit_kg: Fraction | None
    commodity: str | None = None


class Offer(NamedTuple):
    """A carrier's charge for one box. The fields are in order of preference, so the least offer is the best."""

    rank: int
    cents: int
    carrier: str
    is_untimed: bool
    transit_minutes: int | None


def contents_of(line: Line) -> Contents:
    unit_kg = None if line.weight_kg is None else Fraction(line.weight_kg) / line.units
    return Contents(unit_kg, line.commodity)


def box_shipment(box: Box, units: int, contents: Contents) -> Shipment:
    """Returns a box with so many units in it as a shipment. It is one carton, of the box's size, on no pallet."""
    volume_cm3 = box.volume_cm3
    if box.sides_cm and not volume_cm3:
        with localcontext(prec=_EXACT_DIGITS):
            volume_cm3 = Decimal(math.prod(box.sides_cm))
    return Shipment(
        units=units,
        pallets=0,
        weight_kg=None if contents.unit_kg is None else Fraction(box.tare_kg) + contents.unit_kg * units,
        volume_cm3=volume_cm3,
        cartons=(Cartons(Decimal(1), *box.sides_cm),) if box.sides_cm else (),
        commodities=(contents.commodity,),
    )


class _Service:
    """The freight and the surcharges of one carrier's service."""

    def __init__(self, freight: Sequence[Rate], surcharges: Sequence[Rate]) -> None:
        """Puts the fastest freight first, since the engine keeps the first of two options that cost the same."""
        self._freight = sorted(freight, key=lambda rate: (rate.transit_minutes is None, rate.transit_minutes))
        self._has_surcharges = bool(surcharges)
        self._has_one_transit = len({rate.transit_minutes for rate in freight}) == 1
        tariffs = [rate.tariff for rate in [*self._freight, *surcharges]]
        self._card = RateCard(tariffs, freight[0].km)

        rows_by_weight = [row_of(tariff) for tariff in tariffs if uses_chargeable_weight(tariff)]
        row_by_weight_rules = {(row.kg_per_cm3, row.rounding, row.round_kg): row for row in rows_by_weight}
        self._weighing_rows = list(row_by_weight_rules.values())
        """One row for each way in which the tariffs find a chargeable weight."""
        self._roundings = {row.rounding for row in rows_by_weight if row.rounding}
        measures = measures_read(tariffs)
        if all(tariff.basis != "wm" for tariff in tariffs):  # Only wm counts the actual weight.
            measures -= {"weight_kg"}
        self._other_measures = seen_through(measures)
        self._known_offers: dict[object, Offer | None] = {}

    def offer(self, shipment: Shipment) -> Offer | None:
        """Returns the price of the shipment, or None.

        Many fills of a box have one chargeable weight, by its volume or by rounding, and those are priced once.
        """
        key = (self._other_measures(shipment), self._chargeable_weights(shipment))
        if key not in self._known_offers:
            self._known_offers[key] = self._new_offer(shipment)
        return self._known_offers[key]

    def _chargeable_weights(self, shipment: Shipment) -> tuple[tuple[int, int], ...]:
        """Returns each as a pair of integers, which is much quicker to look up than a fraction."""
        if shipment.weight_kg is None or not self._weighing_rows:
            return ()
        cargo = cargo_of(shipment, self._roundings)
        return tuple(chargeable_kg(row, sizes_for(row, cargo)).as_integer_ratio() for row in self._weighing_rows)

    def _new_offer(self, shipment: Shipment) -> Offer | None:
        """Asks the engine. The transit time is that of the freight that sets the price."""
        cents = self._card.cents(shipment)
        if cents is None:
            return None
        rate = self._freight[0]
        if not self._has_one_transit:
            freight_paid = self.charges(shipment)[0].tariff
            rate = next(rate for rate in self._freight if rate.tariff is freight_paid)
        return Offer(rate.rank, cents, rate.carrier, rate.transit_minutes is None, rate.transit_minutes)

    def charges(self, shipment: Shipment) -> tuple[Charge, ...]:
        return self._card.quote(shipment).charges

    def why_no_price(self, shipment: Shipment) -> str | None:
        return self._card.quote(shipment, f"with {self._freight[0].carrier}").reason

    def would_price_but_for_surcharges(self, shipment: Shipment) -> bool:
        """For a shipment that has no price: whether its freight alone has one."""
        return self._has_surcharges and self._freight_alone.offer(shipment) is not None

    @cached_property
    def _freight_alone(self) -> "_Service":
        return _Service(self._freight, surcharges=())


class Bids(NamedTuple):
    """What the services of a lane make of one box."""

    best: Offer | None
    """The cheapest offer of the best-ranked carrier that takes the box."""
    withheld: tuple[str, ...]
    """The reason of each service that would take the box, but has a surcharge that cannot be worked out."""


class LaneCard:
    """The rates of all carriers on one lane."""

    def __init__(self, rates: Sequence[Rate]) -> None:
        self._services = list(_services([rate for rate in rates if rate.tariff.basis not in BASES_NOT_FOR_BOXES]))
        self.has_surcharges = any(not rate.tariff.is_freight for rate in rates)
        self._known_charges: dict[tuple[Box, int, Contents], tuple[Charge, ...]] = {}

    def bids(self, shipment: Shipment) -> Bids:
        offers = []
        withheld = []
        for service in self._services:
            offer = service.offer(shipment)
            if offer is not None:
                offers.append(offer)
            elif service.would_price_but_for_surcharges(shipment):
                withheld.append(service.why_no_price(shipment))
        return Bids(min(offers, default=None), tuple(withheld))

    def charges(self, box: Box, units: int, contents: Contents) -> tuple[Charge, ...]:
        """Returns the lines of the best offer for a box that has one. Many plans have the same box, so it is kept."""
        key = (box, units, contents)
        charges = self._known_charges.get(key)
        if charges is None:
            shipment = box_shipment(box, units, contents)
            best_offer = self.bids(shipment).best
            best_service = next(service for service in self._services if service.offer(shipment) == best_offer)
            charges = best_service.charges(shipment)
            self._known_charges[key] = charges
        return charges

    def why_no_price(self, shipment: Shipment) -> list[str]:
        """Returns the distinct reasons of the services that have no price for the shipment."""
        reasons = (service.why_no_price(shipment) for service in self._services)
        return list(dict.fromkeys(filter(None, reasons)))


def _services(rates: Sequence[Rate]) -> Iterator[_Service]:
    """Yields each service that has freight, with its own surcharges and those of its carrier that name no service."""
    freight_by_service: dict[tuple[str, str | None, int, Decimal | None], list[Rate]] = defaultdict(list)
    for rate in rates:
        if rate.tariff.is_freight:
            freight_by_service[rate.carrier, rate.service, rate.rank, rate.km].append(rate)
    surcharges = [rate for rate in rates if not rate.tariff.is_freight]
    for (carrier, service, _, _), freight in freight_by_service.items():
        of_carrier = [rate for rate in surcharges if rate.carrier == carrier]
        yield _Service(freight, [rate for rate in of_carrier if rate.service in (None, service)])
