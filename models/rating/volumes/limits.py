"""Finds the rates whose bookings a model of volumes must follow as a whole, and puts their limits into words."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from ...money import figure
from ..tariffs import Tariff
from .products import Product, Units, measures_of, total_measures
from .rates import Rate
from .selection import ServiceRates, by_kind

_NOISE = 1 + 1e-12
"""An amount that is greater than another by no more than this factor differs only by the rounding of floats."""


class RateFinder:
    """Finds the rates of one problem's services. Those that have the same tariffs and distance share their rates."""

    def __init__(self, most_units: Units, exact_rates: bool) -> None:
        """`most_units` has each product, with as many of its units as could travel together."""
        self._most_units = most_units
        self._products = by_kind(most_units)
        self._exact_rates = exact_rates
        self._rates: dict[tuple[tuple[Tariff, ...], Decimal | None], list[Rate]] = {}

    def rates_of(self, tariffs: Sequence[Tariff], km: Decimal | None) -> list[Rate]:
        key = (tuple(tariffs), km)
        if key not in self._rates:
            rates = ServiceRates(tariffs, km, self._exact_rates).rates_for(self._products)
            self._rates[key] = _with_limits(rates, self._most_units)
        return self._rates[key]


def _with_limits(rates: Sequence[Rate], most_units: Units) -> list[Rate]:
    """Returns a service's rates, with `is_limited` set where that could matter to a booking of at most these units.

    A shipment pays by one band of its rate card. So if one band can bind, all are limited. They also are if there are
    several, as each product of a shipment could else pick its own. Any other rate loses its `card`.
    """
    binding = [rate for rate in rates if _may_bind(rate, most_units)]
    band_counts = Counter(rate.card for rate in rates)
    limited_cards = {rate.card for rate in binding}
    banded = [rate for rate in rates if rate.has_band or rate.most_pallets < math.inf]
    limited_cards |= {rate.card for rate in banded if band_counts[rate.card] > 1}
    limited_cards.discard(None)

    marked = []
    for rate in rates:
        has_limited_card = rate.card in limited_cards
        is_limited = has_limited_card or rate in binding or _depends_on_its_load(rate, most_units)
        marked.append(replace(rate, is_limited=is_limited, card=rate.card if has_limited_card else None))
    return marked


def _depends_on_its_load(rate: Rate, most_units: Units) -> bool:
    """Returns whether the rate is neither a plain price for each unit, nor one for room that any product may fill."""
    if any(extras.fees for extras in rate.extras.values()):
        return True
    has_linear_surcharges = any(extras.linear for extras in rate.extras.values())
    return rate.is_fixed and (has_linear_surcharges or not all(map(rate.takes, most_units)))


def _may_bind(rate: Rate, most_units: Units) -> bool:
    """Returns whether some booking of at most these units is refused, or does not pay the plain rate."""
    if rate.min_kg or rate.least_freight:
        return True
    if rate.is_by_trip:
        return _may_fill_before_its_pallets(rate, most_units)
    if rate.has_band or rate.most_pallets < math.inf:
        total = total_measures({product: most_units.get(product, 0) for product in rate.extras})
        if rate.weight.of(total) > rate.max_kg * _NOISE or total.pallets > rate.most_pallets * _NOISE:
            return True
    return mixes_dense_and_bulky(rate)


def _may_fill_before_its_pallets(rate: Rate, most_units: Units) -> bool:
    """Returns whether the units could fill a vehicle by weight or volume while it still has room for pallets."""
    if not (rate.has_band or rate.vehicle.per_kg or rate.vehicle.per_cm3):
        return False
    if rate.vehicles_filled({product: most_units.get(product, 0) for product in rate.extras}) <= _NOISE:
        return False
    return any(
        rate.vehicles_filled({product: 1}) > _NOISE * measures_of(product).pallets / rate.most_pallets
        for product in rate.extras
    )


def mixes_dense_and_bulky(rate: Rate) -> bool:
    """Returns whether the rate bills some products by weight and some by volume or pallets. Together they pay less."""
    if not rate.pools_measures or sum(map(bool, rate.freight)) < 2:
        return False
    together = rate.freight.of(total_measures(dict.fromkeys(rate.extras, 1)))
    return sum(map(rate.unit_freight, rate.extras)) > together * _NOISE


def size_limits(rates: Iterable[Rate], product: Product) -> str | None:
    """Returns words for the amounts that a service's rates take of the product, or None if one takes any amount."""
    bands = set()
    pallet_limits = []
    for rate in rates:
        if not rate.takes(product):
            continue
        if rate.min_kg or (rate.max_kg < math.inf and not rate.is_by_trip):
            bands.add((rate.min_kg, rate.max_kg))
        elif rate.is_by_trip or rate.most_pallets == math.inf:
            return None
        if rate.most_pallets < math.inf and not rate.is_by_trip:
            pallet_limits.append(rate.most_pallets)

    limits = [_weights_in_words(bands)] if bands else []
    if pallet_limits:
        limits.append(f"only up to {figure(max(pallet_limits))} pallets (max_pallets)")
    return " and ".join(filter(None, limits)) or None


def _weights_in_words(bands: set[tuple[float, float]]) -> str | None:
    lightest = min(least for least, _ in bands)
    heaviest = max(most for _, most in bands)
    if _have_a_gap(bands):
        return "only in bands that have gaps between them (min_kg, max_kg)"
    if heaviest == math.inf:
        return f"only from {figure(lightest)} kg (min_kg)" if lightest else None
    if not lightest:
        return f"only up to {figure(heaviest)} kg (max_kg)"
    return f"only from {figure(lightest)} to {figure(heaviest)} kg (min_kg, max_kg)"


def _have_a_gap(bands: set[tuple[float, float]]) -> bool:
    """Returns whether some weight between the lightest and the heaviest of these bands is in none of them."""
    covered_to, _ = min(bands)
    for least, most in sorted(bands):
        if least > covered_to:
            return True
        covered_to = max(covered_to, most)
    return False
