"""The parts of one tariff's price, in the result's currency and not rounded. The engine's rules count and convert."""

from fractions import Fraction
from functools import lru_cache

from ..cards import row_of
from ..rules.one_row import chargeable_kg, count_of, trips_filled
from ..rules.records import Card, Row
from ..tariffs import Tariff
from .products import Kind, Scale

_CENTS = 100
_CACHED_TARIFFS = 65536
_ANY_LEG = Card(freight=(), surcharges=(), km=Fraction(0), known_measures=0)
_ANY_GOODS = Kind(commodity="", known_measures=0).sizes()


def rate_of(tariff: Tariff) -> float:
    """Returns the price of one of whatever the tariff counts."""
    return float(row_of(tariff).cents_per_count / _CENTS)


def base_charge_of(tariff: Tariff) -> float:
    return float(row_of(tariff).base_cents / _CENTS)


def minimum_of(tariff: Tariff) -> float:
    return float(tariff.minimum_charge * (tariff.exchange_rate or 0))


def share_of_freight(percent: Tariff) -> Fraction:
    row = row_of(percent)
    return row.cents_per_count * row.scale


def price_paid_once(tariff: Tariff, leg: Card) -> float:
    """Returns the whole charge of a tariff by the shipment or the distance."""
    row = row_of(tariff)
    count = max(count_of(row, _ANY_GOODS, leg) - row.included, Fraction(0))
    return max(minimum_of(tariff), float((row.base_cents + row.cents_per_count * count) / _CENTS))


@lru_cache(maxsize=_CACHED_TARIFFS)
def linear_price(tariff: Tariff) -> Scale:
    """Returns the price of goods under a tariff that counts their units, pallets, weight or volume."""
    row = _unrounded(tariff)
    price = row.cents_per_count / _CENTS
    return Scale.from_rule(lambda sizes: price * count_of(row, sizes, _ANY_LEG))


def chargeable_weight(tariff: Tariff) -> Scale:
    row = _unrounded(tariff)
    return Scale.from_rule(lambda sizes: chargeable_kg(row, sizes))


def share_of_vehicle(tariff: Tariff) -> Scale:
    row = row_of(tariff)
    return Scale.from_rule(lambda sizes: trips_filled(row, sizes))


def _unrounded(tariff: Tariff) -> Row:
    """Returns the tariff's row such that it bills the very weight of the goods."""
    return row_of(tariff)._replace(round_kg=Fraction(0), has_kg_band=False)
