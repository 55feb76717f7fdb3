"""Assembles a plan from the paths of a solved model."""

from collections import defaultdict

from ..commodities import price_classes
from ..formulation.keys import VehicleKey
from ..formulation.model import Model
from ..network import Arc, Network
from ..problem import Booking, Plan
from .bookings import arc_loads, bookings_of
from .costing import with_levels_and_costs
from .paths import Path, product_paths


def plan_of(model: Model) -> Plan:
    """Returns the plan in the model's last solution.

    Its costs are worked out from what moves. They are not read from the objective, which in an unproven solution may
    pay for empty vehicles and idle facilities.
    """
    network = model.network
    paths = list(product_paths(model))
    carried = _pallets_by_arc_and_product(paths)
    vehicles = model.vehicles.positive_values()
    limited_loads = _limited_loads(model, vehicles)
    price_class_of = price_classes(network)
    bookings: list[Booking] = []
    for arc in sorted(carried):
        loads = arc_loads(network, arc, carried[arc], vehicles, limited_loads, price_class_of)
        bookings += bookings_of(network, loads)

    shipments = Plan(
        bookings=tuple(bookings),
        sourced=_pallets_sourced(paths),
        delivered=_pallets_delivered(paths),
        sites=_pallets_leaving_facilities(network, carried),
        levels=(),
        costs={},
    )
    return with_levels_and_costs(network, shipments)


def _limited_loads(model: Model, vehicles: dict[VehicleKey, float]) -> dict[VehicleKey, dict[str, float]]:
    """Returns the pallets of each price class under each limited offer that the solution bought."""
    loads: dict[VehicleKey, dict[str, float]] = defaultdict(dict)
    for (vehicle, price_class), pallets in model.limited.positive_values().items():
        if vehicle in vehicles:
            loads[vehicle][price_class] = pallets
    return dict(loads)


def _pallets_by_arc_and_product(paths: list[Path]) -> dict[Arc, dict[str, float]]:
    carried: dict[Arc, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for path in paths:
        for arc in path.arcs:
            carried[arc][path.departure.product] += path.pallets
    return carried


def _pallets_sourced(paths: list[Path]) -> dict[tuple[str, str, int], float]:
    """Returns the pallets by supplier, product and period of leaving. Cargo in transit is not among them."""
    sourced: dict[tuple[str, str, int], float] = defaultdict(float)
    for path in paths:
        departure = path.departure
        if departure.supplier:
            sourced[departure.supplier, departure.product, departure.start.period] += path.pallets
    return dict(sourced)


def _pallets_delivered(paths: list[Path]) -> dict[tuple[str | None, str, str, int], float]:
    """Returns the pallets by supplier, product, plant and period of arrival."""
    delivered: dict[tuple[str | None, str, str, int], float] = defaultdict(float)
    for path in paths:
        delivered[path.departure.supplier, path.departure.product, path.end.location, path.end.period] += path.pallets
    return dict(delivered)


def _pallets_leaving_facilities(network: Network, carried: dict[Arc, dict[str, float]]) -> dict[tuple[str, int], float]:
    """Returns the pallets by facility and period. A facility pays its fixed cost in just these periods."""
    leaving: dict[tuple[str, int], float] = defaultdict(float)
    for arc, pallets_by_product in carried.items():
        if arc.tail.location in network.facilities:
            leaving[arc.tail.location, arc.tail.period] += sum(pallets_by_product.values())
    return dict(leaving)
