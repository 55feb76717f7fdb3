"""Works out what the bookings on one service cost, and what each product pays towards that."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .products import Product, Units, measures_of, total_measures
from .rates import Fee, Rate


class Bill(NamedTuple):
    """The price of one booking."""

    vehicles: int | None
    """None unless the rate is by the trip."""
    cost_by_product: dict[Product, float]

    @property
    def cost(self) -> float:
        return sum(self.cost_by_product.values())


def bills_of(bookings: Iterable[tuple[Rate, Units]], vehicle_noise: float) -> Iterator[Bill]:
    """Yields a bill for each of a service's bookings. A fee is on the first that owes it.

    An excess of `vehicle_noise` of a vehicle comes from the solver, and does not call for another.
    """
    fees_paid: set[Fee] = set()
    for rate, units in bookings:
        vehicles = None
        if rate.is_by_trip:
            vehicles = max(1, math.ceil(rate.vehicles_filled(units) - vehicle_noise))
        costs = _freight_by_product(rate, units, vehicles)
        for product, count in units.items():
            costs[product] += count * rate.unit_surcharges(product)

        for fee in dict.fromkeys(fee for product in units for fee in rate.extras[product].fees):
            if fee not in fees_paid:
                fees_paid.add(fee)
                owing = {product: count for product, count in units.items() if fee in rate.extras[product].fees}
                for product, share in _shared(fee.amount, owing).items():
                    costs[product] += share
        yield Bill(vehicles, costs)


def _freight_by_product(rate: Rate, units: Units, vehicles: int | None) -> dict[Product, float]:
    """Shares the freight: vehicles by pallets, one payment by units, and linear freight by each unit's own price."""
    fixed_price = max(rate.extras[product].fixed_price for product in units)
    if vehicles:
        pallets = {product: count * measures_of(product).pallets for product, count in units.items()}
        return _shared(vehicles * fixed_price, pallets)
    if rate.is_fixed:
        return _shared(fixed_price, units)

    own_prices = {product: count * rate.unit_freight(product) for product, count in units.items()}
    freight = rate.freight.of(total_measures(units)) if rate.pools_measures else sum(own_prices.values())
    # Under a rate of zero, there may still be a minimum charge to share.
    return _shared(max(freight, rate.least_freight), own_prices if any(own_prices.values()) else units)


def _shared(amount: float, weights: Units) -> dict[Product, float]:
    total = sum(weights.values())
    return {product: amount * weight / total for product, weight in weights.items()}
