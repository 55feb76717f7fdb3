"""A rate: one freight tariff of a service, with all that each product pays along with it."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..cards import has_kg_band, row_of
from ..rules.records import Card
from ..tariffs import WEIGHT_BASES, Tariff
from . import amounts
from .bands import FIXED, PAID_ONCE, Band, card_of
from .products import Measures, Product, Scale, Units, measures_of, total_measures
from .surcharges import BY_THE_TRIP, LINEAR, ONCE, PERCENT, growth_of

_NOTHING = Scale()


class Fee(NamedTuple):
    """An amount that is paid once on a service, if any goods that owe it travel there."""

    tariffs: tuple[Tariff, ...]
    """The tariff that charges it. A percent of the freight's base charge has both of theirs."""
    amount: float


class Extras(NamedTuple):
    """What a product pays under one freight tariff, given its surcharges."""

    freight_factor: float = 1.0
    """One, plus the percents."""
    fixed_price: float = 0.0
    """The price of a vehicle or a shipment, with its percents and its surcharges by the trip."""
    linear: tuple[Scale, ...] = ()
    fees: tuple[Fee, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Rate:
    """One way to pay for a service. Its amounts are in the result's currency."""

    tariff: Tariff
    """The freight, as it was given."""
    extras: Mapping[Product, Extras]
    """It has just the products that may travel under the rate."""
    fixed_price: float = 0.0
    """The price of a vehicle or a shipment that any of those products may share."""
    freight: Scale = _NOTHING
    """The price under linear freight, with its percents."""
    least_freight: float = 0.0
    pools_measures: bool = False
    """Whether linear freight bills the booking as a whole, so that bulky goods gain from dense ones."""

    weight: Scale = _NOTHING
    """The chargeable weight, if there is a band that limits it."""
    min_kg: float = 0.0
    """The weight below which it takes no shipment. Freight by weight has none, as it bills a light one as heavier."""
    max_kg: float = math.inf
    has_band: bool = False
    most_pallets: float = math.inf
    """What one vehicle or shipment holds."""
    vehicle: Scale = _NOTHING
    """The share of a vehicle that goods fill."""

    card: Hashable = None
    """What the bands of one rate card share. Trips have None, as each vehicle may be a shipment of its own."""
    is_limited: bool = False
    """Whether a model must follow what each booking holds. `limits.RateFinder` sets it."""

    @property
    def is_fixed(self) -> bool:
        return self.tariff.basis in FIXED

    @property
    def is_by_trip(self) -> bool:
        return self.tariff.basis == "trip"

    @property
    def is_booked_whole(self) -> bool:
        """Whether a model counts the times that the rate is booked."""
        return self.is_fixed or self.is_limited

    def takes(self, product: Product) -> bool:
        return product in self.extras

    def unit_freight(self, product: Product) -> float:
        """Returns the linear freight of a unit by itself, before any minimum."""
        return self.freight.of(measures_of(product))

    def unit_surcharges(self, product: Product) -> float:
        return sum(scale.of(measures_of(product)) for scale in self.extras[product].linear)

    def unit_price(self, product: Product) -> float:
        """Returns the linear part of what a unit pays."""
        return self.unit_freight(product) + self.unit_surcharges(product)

    def fees_of(self, product: Product) -> float:
        return sum(fee.amount for fee in self.extras[product].fees)

    def vehicles_filled(self, units: Units) -> float:
        """Returns how many vehicles the units fill, by the tightest of their limits and before rounding up."""
        total = total_measures(units)
        by_band = self.weight.of(total) / self.max_kg if self.max_kg else 0.0
        return max(total.pallets / self.most_pallets, self.vehicle.of(total), by_band)


def extras_of(freight: Tariff, surcharges: Sequence[Tariff], leg: Card) -> Extras:
    """Returns what goods pay that owe these surcharges."""
    percents = [tariff for tariff in surcharges if growth_of(tariff) == PERCENT]
    freight_factor = float(1 + sum(map(amounts.share_of_freight, percents)))
    by_the_trip = sum(amounts.rate_of(tariff) for tariff in surcharges if growth_of(tariff) == BY_THE_TRIP)
    return Extras(
        freight_factor=freight_factor,
        fixed_price=_fixed_freight(freight, leg) * freight_factor + by_the_trip,
        linear=tuple(amounts.linear_price(tariff) for tariff in surcharges if growth_of(tariff) == LINEAR),
        fees=tuple(fee for fee in _fees(freight, surcharges, leg) if fee.amount),
    )


def _fixed_freight(freight: Tariff, leg: Card) -> float:
    if freight.basis in PAID_ONCE:
        return amounts.price_paid_once(freight, leg)
    if freight.basis == "trip":
        return max(amounts.rate_of(freight), amounts.minimum_of(freight) - amounts.base_charge_of(freight))
    return 0.0


def _fees(freight: Tariff, surcharges: Sequence[Tariff], leg: Card) -> Iterator[Fee]:
    """Yields what is paid once: base charges, percents of the freight's, and surcharges by shipment or distance."""
    base_freight = 0.0 if freight.basis in PAID_ONCE else amounts.base_charge_of(freight)
    yield Fee((freight,), base_freight)
    for tariff in surcharges:
        growth = growth_of(tariff)
        if growth == ONCE:
            yield Fee((tariff,), amounts.price_paid_once(tariff, leg))
        else:
            yield Fee((tariff,), amounts.base_charge_of(tariff))
        if growth == PERCENT:
            yield Fee((tariff, freight), base_freight * float(amounts.share_of_freight(tariff)))


def rates_of(band: Band, extras: Mapping[Product, Extras], exact_rates: bool) -> list[Rate]:
    """Returns the rates of one freight tariff. There are several if the commodities' surcharges differ."""
    terms = band.terms
    rate = Rate(tariff=band.tariff, extras=extras, card=card_of(band.tariff))
    if has_kg_band(terms):
        rate = _with_weight_band(rate, terms)
    return _fixed_rates(rate, terms) if rate.is_fixed else _linear_rates(rate, terms, exact_rates)


def _with_weight_band(rate: Rate, terms: Tariff) -> Rate:
    weight = amounts.chargeable_weight(terms)
    extras = rate.extras
    if terms.max_kg == 0:
        extras = {product: extras[product] for product in extras if not weight.of(measures_of(product))}
    return replace(
        rate,
        extras=extras,
        weight=weight,
        min_kg=0.0 if terms.basis in WEIGHT_BASES else float(terms.min_kg or 0),
        max_kg=math.inf if terms.max_kg is None else float(terms.max_kg),
        has_band=True,
    )


def _fixed_rates(rate: Rate, terms: Tariff) -> list[Rate]:
    """Returns a rate for each price of a vehicle or shipment. Commodities that share one pay the dearest's price."""
    pallet_limits = [terms.max_pallets]
    if rate.is_by_trip:
        pallet_limits.append(terms.pallets_per_trip)
        rate = replace(rate, vehicle=amounts.share_of_vehicle(terms), card=None)
    most_pallets = float(min(filter(None, pallet_limits), default=math.inf))

    rates = []
    for price in sorted({extras.fixed_price for extras in rate.extras.values()}):
        no_dearer = {product: extras for product, extras in rate.extras.items() if extras.fixed_price <= price}
        rates.append(replace(rate, extras=no_dearer, fixed_price=price, most_pallets=most_pallets))
    return rates


def _linear_rates(rate: Rate, terms: Tariff, exact_rates: bool) -> list[Rate]:
    """Returns a rate for each sum of percents, with the products that pay just that."""
    price = amounts.linear_price(terms)
    least_freight = max(0.0, amounts.minimum_of(terms) - amounts.base_charge_of(terms))
    if terms.basis in WEIGHT_BASES:
        lightest_billed = Measures(units=0, pallets=0, kg=float(row_of(terms).min_kg), cm3=0)
        least_freight = max(least_freight, price.of(lightest_billed))

    extras_by_factor: dict[float, dict[Product, Extras]] = {}
    for product, extras in rate.extras.items():
        extras_by_factor.setdefault(extras.freight_factor, {})[product] = extras
    return [
        replace(
            rate,
            extras=extras,
            freight=price.times(factor),
            least_freight=least_freight * factor,
            pools_measures=exact_rates,
            card=(rate.card, factor),
        )
        for factor, extras in extras_by_factor.items()
    ]
