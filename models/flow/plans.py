"""From the model's flows to each demand's shipments, and their shares of the cost."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..money import nearest_cent, shares
from ..rating.volumes import Product, fixed_price, unit_price
from .network import Network, Path, spoilage
from .problem import Booking, Plan, Problem, Shipment, Shortfall
from .reasons import Limits

_NOTHING = 1e-6


class Flows(NamedTuple):
    """A solution of the model."""

    paths: dict[Path, float]
    loads: dict[tuple[int, int, Product], float]
    """On the services that have a fixed price, by service, tariff and product."""
    under: dict[int, float]
    """By service, the units missing from its minimum."""


@dataclass(frozen=True)
class Found:
    """What comes back from the solver's process."""

    status: Literal["optimal", "feasible", "infeasible", "failed"]
    method: Literal["corners", "epsilon", "sample"] = "corners"
    points: list[tuple[Flows, bool]] = field(default_factory=list)
    """Each with whether it is proven efficient."""
    complete: bool = False
    bound: float | None = None
    paths: list[Path] = field(default_factory=list)
    under: dict[int, float] = field(default_factory=dict)
    on_no_path: frozenset[int] = frozenset()
    """The services whose minimum is set aside."""


def plan_of(problem: Problem, net: Network, flows: Flows, proven: bool, limits: Limits) -> Plan:
    bookings, paid, carried = list(_bookings(net, flows)), defaultdict(float), defaultdict(float)
    for booking in bookings:
        sizes = {product: units * _share(booking, product) for product, units in booking.units.items()}
        for product, units in booking.units.items():
            paid[booking.service, product] += booking.cost * sizes[product] / (sum(sizes.values()) or 1)
            carried[booking.service, product] += units
    parts, costs = list(_parts(net, flows)), []
    for _, path, units in parts:
        product = net.rows[path.row].product
        each = sum(paid[s, product] / carried[s, product] for s in path.services if carried[s, product])
        costs.append(units * (each + spoilage(product, path.minutes)))
    cost, served = nearest_cent(sum(costs)), defaultdict(float)
    shipments = []
    for (demand, path, units), share in zip(parts, shares(cost, costs), strict=True):
        served[demand] += units
        origin = net.names[path.origin]
        shipments.append(
            Shipment(
                demand=demand, origin=origin, services=path.services, quantity=units, minutes=path.minutes, cost=share
            )
        )
    shortfalls = []
    for row, alike in enumerate(net.rows):
        for demand, units in alike.units.items():
            if (short := float(problem.demands[demand].quantity) - served[demand]) > _NOTHING / 2:
                why = (
                    limits.binding(row, flows.paths)
                    if units - served[demand] > _NOTHING / 2
                    else "flow.whole_units is set"
                )
                shortfalls.append(Shortfall(demand=demand, quantity=short, reason=why))
    return Plan(
        cost=cost,
        unit_hours=round(sum(s.quantity * s.minutes for s in shipments) / 60, 6),
        proven=proven,
        shipments=tuple(shipments),
        bookings=tuple(bookings),
        shortfalls=tuple(shortfalls),
    )


def _share(booking: Booking, product: Product) -> float:
    """A vehicle's cost is shared by pallets, and one payment by units."""
    if booking.tariff.basis == "trip":
        return 1 / float(product.units_per_pallet)
    return 1.0 if booking.tariff.basis == "shipment" else unit_price(booking.tariff, product) or 0.0


def _bookings(net: Network, flows: Flows) -> Iterator[Booking]:
    loads: dict[tuple[int, int], dict[Product, float]] = defaultdict(lambda: defaultdict(float))
    for (service, number, product), units in flows.loads.items():
        loads[service, number][product] += units
    for path, units in flows.paths.items():
        product = net.rows[path.row].product
        for service in (service for service in path.services if service not in net.fixed):
            prices = [unit_price(tariff, product) for tariff in net.tariffs[service]]
            loads[service, prices.index(net.prices[product][service])][product] += units
    for (service, number), units in sorted(loads.items()):
        tariff, vehicles = net.tariffs[service][number], None
        if tariff.basis == "trip":
            pallets = sum(n / float(product.units_per_pallet) for product, n in units.items())
            vehicles = max(1, math.ceil((pallets - _NOTHING) / float(tariff.pallets_per_trip or 1)))
            cost = vehicles * fixed_price(tariff)
        elif tariff.basis == "shipment":
            cost = fixed_price(tariff)
        else:
            cost = sum(n * (unit_price(tariff, product) or 0) for product, n in units.items())
        yield Booking(service=service, tariff=tariff, units=dict(units), vehicles=vehicles, cost=cost)


def _parts(net: Network, flows: Flows) -> Iterator[tuple[int, Path, float]]:
    """Demands that share a row are filled in turn, so that few of them are split or short."""
    left = [list(row.units.items())[::-1] for row in net.rows]
    for path, units in sorted(flows.paths.items()):
        waiting = left[path.row]
        while units > _NOTHING / 10 and waiting:
            demand, wanted = waiting.pop()
            if taken := min(units, wanted):
                yield demand, path, taken
            waiting += [(demand, wanted - taken)] if wanted - taken > _NOTHING / 10 else []
            units -= taken
