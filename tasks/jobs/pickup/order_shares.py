"""Shares the cost of a plant's recommended plan among its orders, for `pickup_orders` and `order_plans`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ....models.money import shares
from ....models.pickup import Load, Trip
from ..result_tables import PATH_SEPARATOR, Rows
from .solved_plants import SolvedPlant

_VEHICLE_SEPARATOR = " | "
"""This stands between the paths, or the carriers, of an order that is split over several vehicles."""


class _Consignment(NamedTuple):
    """The pallets of one order that one vehicle loads at one stop."""

    order_id: str
    pallets: int
    vehicle_number: int
    trip: Trip


class _OrderShare(NamedTuple):
    """A row of `pickup_orders`: a consignment, with its share of the plan's cost."""

    order_id: str
    vehicle_number: int
    carrier: str
    path: str
    pallets: int
    cost: Decimal


def order_share_rows(plant: SolvedPlant) -> Rows:
    """The plant's rows of `pickup_orders`."""
    return (share._asdict() for share in _order_shares(plant))


def order_plan_rows(plant: SolvedPlant) -> Rows:
    """A row of `order_plans` for each order. One that is collected only in part has both a cost and a reason."""
    shares_by_order = defaultdict(list)
    for share in _order_shares(plant):
        shares_by_order[share.order_id].append(share)
    for load in plant.problem.loads:
        order_shares = shares_by_order[load.order_id]
        collected = sum(share.pallets for share in order_shares)
        row = {"order_id": load.order_id, "reason": _reason_if_left(load, collected, plant.result.reasons)}
        if order_shares:
            row |= _planned_columns(order_shares)
        yield row


def _order_shares(plant: SolvedPlant) -> Iterator[_OrderShare]:
    """The consignments of the recommended plan, if there is one, with costs that add up to its total to the cent."""
    if not plant.result.plans:
        return
    plan = plant.result.recommended
    consignments = list(_consignments(plan.trips))
    costs = shares(plan.total_cost, [_unrounded_cost(consignment) for consignment in consignments])
    for consignment, cost in zip(consignments, costs, strict=True):
        trip = consignment.trip
        locations = [trip.vehicle.depot, *(stop.location for stop in trip.stops), plant.problem.plant]
        yield _OrderShare(
            order_id=consignment.order_id,
            vehicle_number=consignment.vehicle_number,
            carrier=trip.vehicle.carrier,
            path=PATH_SEPARATOR.join(locations),
            pallets=consignment.pallets,
            cost=cost,
        )


def _consignments(trips: Iterable[Trip]) -> Iterator[_Consignment]:
    for vehicle_number, trip in enumerate(trips, 1):
        for stop in trip.stops:
            for order_id, pallets in stop.pallets.items():
                yield _Consignment(order_id, pallets, vehicle_number, trip)


def _unrounded_cost(consignment: _Consignment) -> float:
    """The consignment's part of what its vehicle costs to hire and to drive, in proportion to its pallets."""
    trip = consignment.trip
    trip_cost = float(trip.vehicle.hiring_cost) + trip.km * float(trip.vehicle.cost_per_km)
    return trip_cost * consignment.pallets / trip.pallets


def _reason_if_left(load: Load, collected: int, reasons: dict[str, str]) -> str | None:
    """Why some of the order's pallets are left, and how many if not all. It is None if all are collected."""
    left = load.pallets - collected
    if left == 0:
        return None
    if collected == 0:
        return reasons[load.order_id]
    return f"{left:,} of its {load.pallets:,} pallets are left: {reasons[load.order_id]}"


def _planned_columns(order_shares: list[_OrderShare]) -> dict[str, Any]:
    """One order's cost, paths and carriers over all its vehicles. The main carrier is that of its dearest share."""
    paths = dict.fromkeys(share.path for share in order_shares)
    carriers = dict.fromkeys(share.carrier for share in order_shares)
    return {
        "planned_cost": sum(share.cost for share in order_shares),
        "main_carrier": max(order_shares, key=lambda share: share.cost).carrier,
        "path": _VEHICLE_SEPARATOR.join(paths),
        "carriers": _VEHICLE_SEPARATOR.join(carriers),
    }
