"""Works out what a solution buys on each service, and what each product pays towards that."""

from collections import defaultdict
from typing import NamedTuple

from ...rating.volumes import Product
from ...rating.volumes.bookings import bills_of
from ..network import Network
from ..optimiser.outcome import Flows
from ..problem import Booking

VEHICLE_NOISE = 1e-7
"""An excess of this much of a vehicle is the solver's noise, and does not call for another."""


class Purchases(NamedTuple):
    bookings: list[Booking]
    """In the order of the services."""
    unit_costs: dict[tuple[int, Product], float]
    """What one unit pays, by service and product. Under several of a service's rates, it is the average."""


def purchases_of(network: Network, flows: Flows) -> Purchases:
    """Returns a booking for each service and rate in use, and each product's share of their cost."""
    bookings = []
    paid: dict[tuple[int, Product], float] = defaultdict(float)
    carried: dict[tuple[int, Product], float] = defaultdict(float)
    for service, units_by_rate in sorted(_units_by_service_and_rate(network, flows).items()):
        loads = [(network.rates[service][number], dict(units)) for number, units in sorted(units_by_rate.items())]
        for (rate, units), bill in zip(loads, bills_of(loads, VEHICLE_NOISE), strict=True):
            bookings.append(
                Booking(service=service, tariff=rate.tariff, units=units, vehicles=bill.vehicles, cost=bill.cost)
            )
            for product, count in units.items():
                paid[service, product] += bill.cost_by_product[product]
                carried[service, product] += count
    return Purchases(bookings, {key: paid[key] / count for key, count in carried.items()})


def _units_by_service_and_rate(network: Network, flows: Flows) -> dict[int, dict[int, dict[Product, float]]]:
    """Returns the units of each product under each rate in use.

    The model has chosen the rates of the services with a fixed price. On any other service, each product takes its
    cheapest rate. So each service's units come from just one of the two loops below.
    """
    booked: dict[int, dict[int, dict[Product, float]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(float)))
    for load, units in flows.load_units.items():
        booked[load.service][load.rate_number][load.product] += units
    for path, units in flows.path_units.items():
        product = network.product_on(path)
        for service in path.services:
            if service not in network.fixed_price_services:
                booked[service][_cheapest_linear_rate(network, service, product)][product] += units
    return booked


def _cheapest_linear_rate(network: Network, service: int, product: Product) -> int:
    """Returns the number of the service's first rate that gives the product its least price."""
    rates = enumerate(network.rates[service])
    _, number = min((rate.unit_price(product), number) for number, rate in rates if rate.takes(product))
    return number
