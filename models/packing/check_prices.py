"""The packing checker's test of a box's price. It uses the checkers' own pricer, and nothing of the solver."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction
from typing import NamedTuple

from ..checker.shipment_prices import shipment_cents
from ..rating.shipments import Cartons, Shipment
from .problem import Box, Line, Packed, Rate

_CENT = Decimal("0.01")
_EXACT_DIGITS = 80


class _Price(NamedTuple):
    """A service's price for one box. The fields are in order of preference, so the least price is the best."""

    rank: int
    cents: int
    carrier: str


class _BestPrice(NamedTuple):
    shipping_cost: Decimal
    carrier: str
    transits: set[int | None]
    """The transit times of the freight that comes to this price."""


class BoxPrices:
    """Prices each distinct box once on each tuple of rates. The tuples must outlive it, as it knows them by id."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], _BestPrice | None] = {}

    def is_right(self, rates: tuple[Rate, ...], line: Line, box: Box, packed: Packed) -> bool:
        """Whether the packed box has the right cost and, if it is rated, the right carrier, transit and charges."""
        box_cost = Decimal(box.cost).quantize(_CENT, ROUND_HALF_UP)
        if not box.rated:
            return packed.cost == box_cost and not packed.charges
        unit_kg = None if line.weight_kg is None else Fraction(line.weight_kg) / line.units
        key = (id(rates), box.name, box.product, packed.units, unit_kg, line.commodity)
        if key not in self._known:
            self._known[key] = _best_price(rates, _shipment(box, packed.units, unit_kg, line.commodity))
        best = self._known[key]
        if best is None:
            return False
        if packed.transit_minutes is not None and packed.transit_minutes not in best.transits:
            return False
        if packed.charges and sum(charge.amount for charge in packed.charges) != best.shipping_cost:
            return False
        return packed.carrier == best.carrier and packed.cost == box_cost + best.shipping_cost


def _shipment(box: Box, units: int, unit_kg: Fraction | None, commodity: str | None) -> Shipment:
    """Returns the filled box as one carton, on no pallet."""
    volume_cm3 = box.volume_cm3
    cartons = ()
    if box.sides_cm:
        length, width, height = box.sides_cm
        cartons = (Cartons(Decimal(1), length, width, height),)
        with localcontext(prec=_EXACT_DIGITS):
            volume_cm3 = volume_cm3 or length * width * height
    return Shipment(
        units=units,
        pallets=0,
        weight_kg=None if unit_kg is None else Fraction(box.tare_kg) + units * unit_kg,
        volume_cm3=volume_cm3,
        cartons=cartons,
        commodities=(commodity,),
    )


def _best_price(rates: Sequence[Rate], shipment: Shipment) -> _BestPrice | None:
    """Returns the least price of the best-ranked carrier that takes the box, or None if no service does."""
    usable = [rate for rate in rates if rate.tariff.basis not in ("pallet", "trip")]
    surcharges = [rate for rate in usable if not rate.tariff.is_freight]
    services: dict[tuple[object, ...], list[Rate]] = {}
    for rate in usable:
        if rate.tariff.is_freight:
            services.setdefault((rate.carrier, rate.service, rate.rank, rate.km), []).append(rate)

    transits_by_price: dict[_Price, set[int | None]] = {}
    for freight in services.values():
        price = _price(freight, surcharges, shipment)
        if price is not None:
            transits_by_price.setdefault(price, set()).update(_transits_at(price, freight, surcharges, shipment))
    if not transits_by_price:
        return None
    best = min(transits_by_price)
    return _BestPrice(Decimal(best.cents) / 100, best.carrier, transits_by_price[best])


def _price(freight: Sequence[Rate], surcharges: Sequence[Rate], shipment: Shipment) -> _Price | None:
    """Returns the price of one service's freight, with those of the surcharges that are for that service."""
    first = freight[0]
    tariffs = [rate.tariff for rate in freight]
    for rate in surcharges:
        if rate.carrier == first.carrier and rate.service in (None, first.service):
            tariffs.append(rate.tariff)
    cents = shipment_cents(tariffs, shipment, first.km)
    return None if cents is None else _Price(first.rank, cents, first.carrier)


def _transits_at(
    price: _Price, freight: Sequence[Rate], surcharges: Sequence[Rate], shipment: Shipment
) -> set[int | None]:
    """Returns the transit times of those rates of a service that come to its price by themselves."""
    transits = {rate.transit_minutes for rate in freight}
    if len(transits) == 1:
        return transits
    return {rate.transit_minutes for rate in freight if _price([rate], surcharges, shipment) == price}
