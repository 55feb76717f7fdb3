"""Works out what a solution buys on each service, and what each product pays towards that."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ...rating.tariffs import Tariff
from ...rating.volumes import Product, fixed_price, linear_charge, unit_price, vehicles_filled
from ..network import Network
from ..optimiser.outcome import Flows
from ..problem import Booking

PALLET_TOLERANCE = 1e-6
"""An excess of this much of a pallet is the solver's noise, and does not call for another vehicle."""


def bookings_of(network: Network, flows: Flows) -> list[Booking]:
    """Returns a booking for each service and tariff in use, in the order of the services.

    The model has chosen the tariffs of the services with a fixed price. On any other service, each product takes
    its cheapest tariff. So each service's units come from just one of the two loops below.
    """
    units_by_tariff: dict[tuple[int, int], dict[Product, float]] = defaultdict(lambda: defaultdict(float))
    # A load is what the model put under one tariff of a service with a fixed price.
    for load, units in flows.load_units.items():
        units_by_tariff[load.service, load.tariff_number][load.product] += units
    # The other services are found along the paths.
    for path, units in flows.path_units.items():
        product = network.product_on(path)
        for service in path.services:
            if service not in network.fixed_price_services:
                tariff_number = _cheapest_linear_tariff(network, service, product)
                units_by_tariff[service, tariff_number][product] += units

    return [
        _priced_booking(service, network.tariffs[service][tariff_number], dict(units_by_product))
        for (service, tariff_number), units_by_product in sorted(units_by_tariff.items())
    ]


def _cheapest_linear_tariff(network: Network, service: int, product: Product) -> int:
    """Returns the number of the service's first tariff that gives the product the unit price that the model used."""
    prices = [unit_price(tariff, product) for tariff in network.tariffs[service]]
    return prices.index(network.unit_prices[product][service])


def _priced_booking(service: int, tariff: Tariff, units_by_product: dict[Product, float]) -> Booking:
    """Returns the booking of these units with its cost, which by the trip is for the fewest vehicles that hold them."""
    vehicles = None
    if tariff.basis == "trip":
        vehicles = _vehicles_needed(tariff, units_by_product)
        cost = vehicles * fixed_price(tariff)
    elif tariff.basis == "shipment":
        cost = fixed_price(tariff)
    else:
        cost = linear_charge(tariff, units_by_product)
    return Booking(service=service, tariff=tariff, units=units_by_product, vehicles=vehicles, cost=cost)


def _vehicles_needed(tariff: Tariff, units_by_product: Mapping[Product, float]) -> int:
    """Returns how many vehicles the units fill, by pallets or by weight, rounded up. Any load needs at least one."""
    noise = PALLET_TOLERANCE / float(tariff.pallets_per_trip or 1)
    return max(1, math.ceil(vehicles_filled(tariff, units_by_product) - noise))


def unit_costs(bookings: Iterable[Booking]) -> dict[tuple[int, Product], float]:
    """Returns what one unit pays, by service and product, once each booking's cost is shared among its products.

    Where a product travels under several of a service's tariffs, all its units there pay the same average.
    """
    paid: dict[tuple[int, Product], float] = defaultdict(float)
    carried: dict[tuple[int, Product], float] = defaultdict(float)
    for booking in bookings:
        weights = {
            product: units * _sharing_weight(booking.tariff, product) for product, units in booking.units.items()
        }
        if not any(weights.values()):  # Under a rate of zero, there may still be a minimum charge to share.
            weights = booking.units
        total_weight = sum(weights.values())
        for product, units in booking.units.items():
            paid[booking.service, product] += booking.cost * weights[product] / total_weight
            carried[booking.service, product] += units
    return {key: paid[key] / units for key, units in carried.items()}


def _sharing_weight(tariff: Tariff, product: Product) -> float:
    """Returns how much one unit counts when a booking's cost is shared among its products.

    Vehicles are shared by pallets, and a shipment's one payment by units. A linear tariff charges each its own price.
    """
    if tariff.basis == "trip":
        return 1 / float(product.units_per_pallet)
    if tariff.basis == "shipment":
        return 1.0
    return unit_price(tariff, product) or 0.0
