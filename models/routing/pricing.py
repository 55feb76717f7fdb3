"""Asks the rating engine for the price of each service, as seldom as it can.

Many services share a card of tariffs, and most cards read only some of a shipment's measures. A rate by the pallet,
for example, costs the same for all shipments of three pallets. So a card's last price is remembered, and used again
for every shipment that is alike in what the card reads.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..rating.cards import rounding_of
from ..rating.compiled import (
    CardTable,
    ShipmentTable,
    WorksheetMemory,
    card_price,
    card_table,
    new_worksheet,
    shipment_table,
)
from ..rating.measures import Measure, measures_read, seen_through
from ..rating.shipments import Shipment
from .kernels import NEVER, Ints, Record, Records, inlined, ints, kernel, record_type
from .problem import Order, Service
from .queries import DESTINATION, ORIGIN, SHIPMENT

NO_RATE = -1
"""The price of a service whose tariffs give none for the shipment."""
TOO_BIG = -2
"""The price of a service whose capacity the shipment exceeds."""
FOR_OTHER_ORDERS = -3
"""The price of a service that is only for orders from its own origin, or to its own destination."""
ANYWHERE = -1

_MILLIONTHS = 10**6
"""Units have six decimal places, so they are compared with capacities in millionths."""
_NO_SHIPMENT = -1
_MOST_KG = NEVER // 10**10
_MOST_OF_OTHER_MEASURES = NEVER // _MILLIONTHS
"""These two are a little above the limits that users are told."""

_SERVICE = record_type(
    "card",
    "measure_set",  # The number of the set of measures that its card reads.
    "capacity",  # In millionths of a unit.
    "only_from",  # The location at which an order must start to take it, or ANYWHERE.
    "only_to",
)
_LAST_PRICE = record_type("shipment", "cents")


class Rates(NamedTuple):
    """All that it takes to price some services for some shipments. Both are known by their numbers."""

    services: Records
    cards: CardTable
    shipments: ShipmentTable
    units: Ints  # By shipment, in millionths.
    first_alike: Ints  # By shipment and measure_set: the first shipment that is the same in those measures.
    has_private_services: bool  # Whether a price can depend on where the order starts or ends.


def build_rates(services: Sequence[Service], orders: Sequence[Order]) -> tuple[Rates, list[int]]:
    """The rates of these services, and the number of each order's shipment.

    Orders whose shipments differ only in what no service reads get the same number, and so can share a search.
    """
    card_numbers: dict[tuple[int, Decimal | None], int] = {}
    first_with_card = []
    for service in services:
        card = (id(service.tariffs), service.km)
        if card not in card_numbers:
            card_numbers[card] = len(card_numbers)
            first_with_card.append(service)
    measures_by_card = [measures_read(service.tariffs) for service in first_with_card]
    measure_sets = list(dict.fromkeys(measures_by_card))

    records = np.full(len(services), ANYWHERE, _SERVICE)
    records["card"] = ints(card_numbers[id(service.tariffs), service.km] for service in services)
    records["measure_set"] = ints(map(measure_sets.index, measures_by_card))[records["card"]]
    records["capacity"] = ints(_millionths(service.capacity_units) for service in services)

    in_use = frozenset[Measure]().union(*measure_sets)
    if any(service.capacity_units is not None for service in services):
        in_use |= frozenset[Measure](["units"])
    shipments, shipment_numbers = _distinct_shipments(orders, in_use)
    roundings = {rounding_of(tariff) for service in first_with_card for tariff in service.tariffs if tariff.round_cm}
    rates = Rates(
        services=records,
        cards=card_table((service.tariffs, service.km) for service in first_with_card),
        shipments=shipment_table(shipments, sorted(roundings)),
        units=ints(_millionths(shipment.units) for shipment in shipments),
        first_alike=_first_alike(shipments, measure_sets),
        has_private_services=False,
    )
    return rates, shipment_numbers


def _distinct_shipments(orders: Sequence[Order], in_use: frozenset[Measure]) -> tuple[list[Shipment], list[int]]:
    """One shipment for all the orders that are alike in these measures, and the place of each order's among those.

    They are sorted by size, so that neighbours are often alike in what a card reads.
    """
    see = seen_through(in_use)
    seen_by_order = []
    shipment_seen_as = {}
    for order in orders:
        shipment = order.shipment
        seen = (see(shipment), is_too_large(order))
        seen_by_order.append(seen)
        shipment_seen_as.setdefault(seen, shipment)
    by_size = sorted(shipment_seen_as.items(), key=lambda item: (item[1].pallets, item[1].units))
    numbers = {seen: number for number, (seen, _) in enumerate(by_size)}
    return [shipment for _, shipment in by_size], [numbers[seen] for seen in seen_by_order]


def is_too_large(order: Order) -> bool:
    """Whether the order is beyond the sizes that are priced. It is then refused, whatever the services read."""
    other_measures = max(order.units, order.pallets, order.volume_cm3)
    return (order.weight_kg or 0) >= _MOST_KG or other_measures >= _MOST_OF_OTHER_MEASURES


def _first_alike(shipments: Sequence[Shipment], measure_sets: Sequence[frozenset[Measure]]) -> Ints:
    table = np.empty((len(shipments), len(measure_sets)), np.int64)
    for measure_set, measures in enumerate(measure_sets):
        first_seen_as: dict[object, int] = {}
        all_seen = map(seen_through(measures), shipments)
        table[:, measure_set] = [first_seen_as.setdefault(seen, number) for number, seen in enumerate(all_seen)]
    return table


def _millionths(units: Decimal | int | None) -> int:
    """The units as a whole number, which is NEVER if they are blank or too many to count."""
    return NEVER if units is None else min(round(units * _MILLIONTHS), NEVER)


def with_services(rates: Rates, numbers: Ints, only_from: Ints, only_to: Ints) -> Rates:
    """The rates of just these services, numbered anew. The two arrays say whom each of all the services is for."""
    services = rates.services[numbers]
    services["only_from"] = only_from[numbers]
    services["only_to"] = only_to[numbers]
    is_private = (services["only_from"] != ANYWHERE) | (services["only_to"] != ANYWHERE)
    return rates._replace(services=services, has_private_services=bool(is_private.any()))


def prices_of(rates: Rates, query: Ints) -> Ints:
    """The price of every service for one query, which is given as a row."""
    prices = np.empty(len(rates.services), np.int64)
    price_services(rates, query[ORIGIN], query[DESTINATION], query[SHIPMENT], no_last_prices(rates), prices)
    return prices


@kernel
def no_last_prices(rates: Rates) -> Records:
    """A memory of each card's last price, which holds none yet."""
    last_prices: Records = np.empty(len(rates.cards.cards), _LAST_PRICE)
    for service in range(len(rates.services)):
        last_prices[rates.services[service].card]["shipment"] = _NO_SHIPMENT
    return last_prices


@kernel
def price_services(
    rates: Rates, origin: int, destination: int, shipment: int, last_prices: Records, prices: Ints
) -> None:
    """Fills `prices` with each service's cents for an order, or with NO_RATE, TOO_BIG or FOR_OTHER_ORDERS."""
    _price_services(rates, origin, destination, shipment, last_prices, prices, new_worksheet(rates.cards))


@inlined
def _price_services(
    rates: Rates,
    origin: int,
    destination: int,
    shipment: int,
    last_prices: Records,
    prices: Ints,
    worksheet: WorksheetMemory,
) -> None:
    """The loop of `price_services`. It allocates nothing, so it is compiled without counting references."""
    units = rates.units[shipment]
    first_alike = rates.first_alike[shipment]
    for number in range(len(prices)):
        service = rates.services[number]
        if rates.has_private_services and not _is_for(service, origin, destination):
            prices[number] = FOR_OTHER_ORDERS
        elif units > service.capacity:
            prices[number] = TOO_BIG
        else:
            last = last_prices[service.card]
            if last.shipment != first_alike[service.measure_set]:
                last.shipment = first_alike[service.measure_set]
                last.cents = card_price(rates.cards, service.card, rates.shipments, shipment, worksheet, False)
            prices[number] = max(last.cents, NO_RATE)


@inlined
def _is_for(service: Record, origin: int, destination: int) -> bool:
    return service.only_from in (ANYWHERE, origin) and service.only_to in (ANYWHERE, destination)
