"""The cheapest whole trips that carry a shipment, of one freight row or of several that each name an equipment.

Each set of rows is tried in turn, with at least one trip of each, so that the levels of surcharge to pay are fixed.
Two facts cut the search short. A further trip never lowers a total. And no total is below its *floor*: a fixed amount
plus an amount for each trip, which is what is left of the prices with no minimums and the kindest rounding.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..rating.tariffs import Tariff
from .row_prices import row_cents
from .surcharges import CENTS_IN_A_HUNDRED, FreightLine, Levels, Surcharge, equipment_of, option_cents, shared_levels

_HALF_A_CENT = Fraction(1, 2)
_NOTHING = Fraction(0)


class Vehicle(NamedTuple):
    """A freight row by the trip, the share of the shipment that one trip carries, and the surcharges that it brings."""

    row: Tariff
    share: Fraction
    levels: Levels


class _Floor(NamedTuple):
    """Cents that a line never falls below: a fixed amount, one for each trip, and one for each cent of freight."""

    fixed: Fraction
    per_trip: Fraction = _NOTHING
    per_freight_cent: Fraction = _NOTHING


def cheapest_trips_cents(vehicles: Sequence[Vehicle]) -> int:
    """Returns the least total, surcharges included, of whole trips whose shares add up to at least 1."""
    best = min(_total_cents([vehicle], [math.ceil(1 / vehicle.share)]) for vehicle in vehicles)
    mixable = [vehicle for vehicle in vehicles if equipment_of(vehicle.row) and vehicle.share < 1]
    return _cheapest_of_larger_sets([], mixable, best)


def _total_cents(vehicles: Sequence[Vehicle], trips: Sequence[int]) -> int:
    pairs = zip(vehicles, trips, strict=True)
    return option_cents([FreightLine(row_cents(vehicle.row, count), count, vehicle.levels) for vehicle, count in pairs])


def _cheapest_of_larger_sets(chosen: list[Vehicle], others: list[Vehicle], best: int) -> int:
    """Returns the least total of the mixes that use all of the chosen vehicles and some others, or else `best`."""
    for place, vehicle in enumerate(others):
        vehicles = [*chosen, vehicle]
        if _total_cents(vehicles, [1] * len(vehicles)) >= best:
            continue
        if len(vehicles) > 1:
            best = _MixSearch(vehicles, best).cheapest()
        if sum(member.share for member in vehicles) < 1:
            best = _cheapest_of_larger_sets(vehicles, others[place + 1 :], best)
    return best


class _MixSearch:
    """Tries the numbers of trips for one set of vehicles, dearest vehicle first. The last one carries what is left."""

    def __init__(self, vehicles: list[Vehicle], best: int) -> None:
        self.best = best
        self.fixed_floor, trip_floors = _floor_of_mix(vehicles)
        pairs = sorted(zip(vehicles, trip_floors, strict=True), key=lambda pair: pair[1] / pair[0].share, reverse=True)
        self.vehicles = [vehicle for vehicle, _ in pairs]
        self.trip_floors = [trip_floor for _, trip_floor in pairs]
        self.least_cents_per_share = self.trip_floors[-1] / self.vehicles[-1].share
        # Whole trips can only carry a multiple of this share, so the shipment may as well be rounded up to one.
        self.share_step = _greatest_common_divisor([vehicle.share for vehicle in vehicles])

    def cheapest(self) -> int:
        """Returns the least total with at least one trip of each vehicle, or the best known if that is no more."""
        self._try_mixes([], math.ceil(1 / self.share_step) * self.share_step, self.fixed_floor)
        return self.best

    def _try_mixes(self, trips: list[int], share_left: Fraction, floor: Fraction) -> None:
        """Tries the mixes that begin with these trips, which leave this share to carry and have this floor."""
        vehicle = self.vehicles[len(trips)]
        trip_floor = self.trip_floors[len(trips)]
        later_vehicles = len(self.vehicles) - len(trips) - 1
        enough_trips = max(1, math.ceil(share_left / vehicle.share))
        if not later_vehicles:
            if math.ceil(floor + enough_trips * trip_floor) < self.best:
                self.best = min(self.best, _total_cents(self.vehicles, [*trips, enough_trips]))
            return

        for count in range(1, enough_trips):
            share_left -= vehicle.share
            floor += trip_floor
            # Both bounds only grow with the count, as no later vehicle is dearer for its share than this one.
            if math.ceil(floor + share_left * self.least_cents_per_share) >= self.best:
                return
            if _total_cents(self.vehicles, [*trips, count] + [1] * later_vehicles) >= self.best:
                return
            self._try_mixes([*trips, count], share_left, floor)


def _greatest_common_divisor(shares: list[Fraction]) -> Fraction:
    numerator = math.gcd(*(share.numerator for share in shares))
    return Fraction(numerator, math.lcm(*(share.denominator for share in shares)))


def _floor_of_mix(vehicles: list[Vehicle]) -> tuple[Fraction, list[Fraction]]:
    """Returns the fixed cents of the floor of any mix of these vehicles, and its cents for one trip of each."""
    levels = shared_levels(vehicle.levels for vehicle in vehicles)
    level_floors = {level: _floor_of_level(rivals) for level, rivals in levels.items()}
    fixed = sum((floor.fixed for floor in level_floors.values()), _NOTHING)
    trip_floors = []
    for vehicle in vehicles:
        freight = _floor_of_row(vehicle.row)
        surcharges = [level_floors[level] for level in vehicle.levels]
        markup = 1 + sum(floor.per_freight_cent for floor in surcharges)
        fixed += freight.fixed * markup
        trip_floors.append(freight.per_trip * markup + sum(floor.per_trip for floor in surcharges))
    return fixed, trip_floors


def _floor_of_level(rivals: list[Surcharge]) -> _Floor:
    """Returns a floor for whichever of the rival rows is cheapest."""
    floors = []
    for _, row, quantity in rivals:
        if row.basis in ("trip", "percent"):
            floors.append(_floor_of_row(row))
        elif isinstance(quantity, Decimal):
            floors.append(_Floor(fixed=Fraction(row_cents(row, quantity))))
    return _Floor(
        fixed=min(floor.fixed for floor in floors),
        per_trip=min(floor.per_trip for floor in floors),
        per_freight_cent=min(floor.per_freight_cent for floor in floors),
    )


def _floor_of_row(row: Tariff) -> _Floor:
    """Returns the floor of a row by the trip, or of a percent."""
    exchange_rate = Fraction(row.exchange_rate or 0)
    cents_per_count = 100 * Fraction(row.rate) / Fraction(row.per) * (exchange_rate if row.basis == "trip" else 1)
    fixed = 100 * Fraction(row.base_charge) * exchange_rate - cents_per_count * Fraction(row.included)
    if row.basis == "percent":
        return _Floor(fixed - _HALF_A_CENT, per_freight_cent=cents_per_count / CENTS_IN_A_HUNDRED)
    is_never_rounded = fixed.denominator == 1 and cents_per_count.denominator == 1
    return _Floor(fixed if is_never_rounded else fixed - _HALF_A_CENT, per_trip=cents_per_count)
