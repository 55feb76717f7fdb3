"""Cuts the pallets that wait at the suppliers into stops, each of which is collected whole by one vehicle."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from .problem import Load, Stop, Vehicle

MAX_STOPS = 1000
"""The most stops that a plant may have. The distances and the arcs grow with the square of their number."""


def needs_too_many_stops(loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> bool:
    """Whether there would be over MAX_STOPS stops even if the largest vehicle made them all.

    The stops are counted rather than made, so that a mistyped quantity is refused at once.
    """
    largest = max(vehicle.capacity_pallets for vehicle in vehicles)
    fewest_stops = 0
    for waiting in _pallets_by_supplier(loads).values():
        full_loads, rest = divmod(waiting.total(), largest)
        fewest_stops += full_loads + 1 if rest else full_loads
    return fewest_stops > MAX_STOPS


def cut_into_stops(loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> Iterator[Stop]:
    """The stops, those of the supplier with the most pallets first.

    A supplier is visited once, so it is one stop, unless it has more than the largest vehicle holds. Then its pallets
    fill the largest vehicles that earlier suppliers have not filled, and what remains is one last stop.
    """
    largest = max(vehicle.capacity_pallets for vehicle in vehicles)
    capacities = _capacities_largest_first(vehicles)
    next_capacity = next(capacities)
    suppliers = _pallets_by_supplier(loads)
    for location in sorted(suppliers, key=lambda location: -suppliers[location].total()):
        waiting = suppliers[location]
        if waiting.total() > largest:
            while waiting.total() > next_capacity:
                full_load = _fill_vehicle(waiting, next_capacity)
                yield Stop(location=location, pallets=dict(full_load))
                waiting -= full_load
                next_capacity = next(capacities)
        yield Stop(location=location, pallets=dict(waiting))


def _pallets_by_supplier(loads: Sequence[Load]) -> dict[str, Counter[str]]:
    """For each supplier's location, the pallets that wait there by order_id."""
    suppliers: dict[str, Counter[str]] = defaultdict(Counter)
    for load in loads:
        suppliers[load.location][load.order_id] = load.pallets
    return suppliers


def _capacities_largest_first(vehicles: Sequence[Vehicle]) -> Iterator[int]:
    """The capacity of each single vehicle that can be hired, largest first.

    Once the fleet has run out, the largest capacity repeats for ever, so that the remaining pallets still get stops.
    """
    by_size = sorted(vehicles, key=lambda vehicle: -vehicle.capacity_pallets)
    for vehicle in by_size:
        if vehicle.available is None:
            yield from itertools.repeat(vehicle.capacity_pallets)
        else:
            yield from itertools.repeat(vehicle.capacity_pallets, vehicle.available)
    yield from itertools.repeat(by_size[0].capacity_pallets)


def _fill_vehicle(waiting: Counter[str], capacity: int) -> Counter[str]:
    """The pallets, by order_id, that fill one vehicle when the waiting orders are loaded one after another."""
    on_board = Counter[str]()
    free_places = capacity
    for order_id, pallets in waiting.items():
        if free_places == 0:
            break
        on_board[order_id] = min(pallets, free_places)
        free_places -= on_board[order_id]
    return on_board
