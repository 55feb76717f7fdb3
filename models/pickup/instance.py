"""The problem as arrays over numbered stops and kinds of vehicle. Every method works on this form."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from .problem import Load, Problem, Vehicle
from .solutions import COST_DECIMALS, Route, Solution
from .stops import cut_into_stops


@dataclass(frozen=True, kw_only=True)
class VehicleKind:
    """Vehicles that the solver need not tell apart: they cost and hold the same, so the nearest one is hired."""

    capacity: int
    cost_per_km: float
    hiring_cost: float
    available: int
    km_from_depot: np.ndarray
    """For each stop, the km from the nearest depot of this kind."""
    nearest_vehicle: list[Vehicle]
    """For each stop, the vehicle that is hired for a route that begins there."""


class Instance:
    """The stops that these loads make, the kinds of these vehicles, and the distances among them."""

    def __init__(self, problem: Problem, loads: Sequence[Load], vehicles: Sequence[Vehicle]) -> None:
        self.stops = list(cut_into_stops(loads, vehicles))
        self.stop_count = len(self.stops)
        self.demand = np.array([sum(stop.pallets.values()) for stop in self.stops])
        """The pallets at each stop."""
        self.total_pallets = int(self.demand.sum())
        self.target_pallets = self.total_pallets
        """What every plan must collect. It is lowered once the fleet is shown to be too small."""

        locations = [stop.location for stop in self.stops]
        self.km = distance_matrix(problem, locations, locations)
        np.fill_diagonal(self.km, math.inf)  # No leg leads from a stop to itself.
        self.km_to_plant = distance_matrix(problem, locations, [problem.plant])[:, 0]

        groups = _interchangeable_vehicles(vehicles, self.stop_count)
        self.kinds = [_vehicle_kind(problem, group, locations, self.total_pallets) for group in groups]

        self.split_suppliers = {location for location, visits in Counter(locations).items() if visits > 1}
        vehicle_sizes = {vehicle.capacity_pallets for vehicle in vehicles}
        self.could_be_split_otherwise = bool(self.split_suppliers) and len(vehicle_sizes) > 1
        """Whether a supplier might be split to suit smaller vehicles. Then a proof for these stops is none for all."""

    @property
    def collects_everything(self) -> bool:
        """Whether every stop must be visited, which is so unless the fleet is too small."""
        return self.target_pallets == self.total_pallets

    @property
    def hiring_step(self) -> float:
        """The largest amount that divides every hiring cost. Two fleets cost the same, or differ by at least this."""
        scale = 10**COST_DECIMALS
        divisor = math.gcd(*(round(kind.hiring_cost * scale) for kind in self.kinds))
        if divisor == 0:  # All hiring is free, so any step will do.
            return 1.0
        return divisor / scale

    def route_km(self, route: Route) -> float:
        """The km from the depot through the stops to the plant. They are infinite if a leg has no known distance."""
        stops = route.stops
        first_leg = self.kinds[route.kind].km_from_depot[stops[0]]
        legs_between_stops = self.km[stops[:-1], stops[1:]]
        last_leg = self.km_to_plant[stops[-1]]
        return float(first_leg + legs_between_stops.sum() + last_leg)

    def pallets_at(self, stops: Iterable[int]) -> int:
        return int(self.demand[list(stops)].sum())

    def priced_solution(self, routes: Iterable[Route]) -> Solution | None:
        """The routes with their real costs, or None if they cannot be driven.

        Every method's routes pass through here, as solvers work with rounded costs and with tolerances.
        """
        routes = tuple(sorted(routes))
        visited = [stop for route in routes for stop in route.stops]
        if len(set(visited)) < len(visited):
            return None
        hired = Counter(route.kind for route in routes)
        transport = 0.0
        hiring = 0.0
        for route in routes:
            kind = self.kinds[route.kind]
            km = self.route_km(route)
            is_overloaded = self.pallets_at(route.stops) > kind.capacity
            if km == math.inf or is_overloaded or hired[route.kind] > kind.available:
                return None
            transport += km * kind.cost_per_km
            hiring += kind.hiring_cost
        return Solution(transport, round(hiring, COST_DECIMALS), self.pallets_at(visited), routes)


def distance_matrix(problem: Problem, origins: Sequence[str], destinations: Sequence[str]) -> np.ndarray:
    """The km from each origin (a row) to each destination (a column). An unknown distance is infinite."""

    def km(origin: str, destination: str) -> float:
        if origin == destination:
            return 0.0
        return problem.km.get((origin, destination), math.inf)

    rows = [[km(origin, destination) for destination in destinations] for origin in origins]
    return np.array(rows, float).reshape(len(origins), len(destinations))


def usable_vehicles(vehicles: Iterable[Vehicle]) -> list[Vehicle]:
    """The vehicles that hold at least one pallet, and of which at least one can be hired."""
    return [vehicle for vehicle in vehicles if vehicle.capacity_pallets > 0 and vehicle.available != 0]


def _most_hired(vehicle: Vehicle, stop_count: int) -> int:
    """How many of this vehicle a plan could hire. No plan needs more than one for each stop."""
    if vehicle.available is None:
        return stop_count
    return min(vehicle.available, stop_count)


def _interchangeable_vehicles(vehicles: Sequence[Vehicle], stop_count: int) -> list[list[Vehicle]]:
    """The vehicles in groups that have the same capacity and costs, whatever their depots and carriers.

    A vehicle that can run out is a group by itself, because its number must be counted.
    """
    groups: dict[object, list[Vehicle]] = defaultdict(list)
    for position, vehicle in enumerate(vehicles):
        can_run_out = _most_hired(vehicle, stop_count) < stop_count
        terms = (vehicle.capacity_pallets, vehicle.cost_per_km, vehicle.hiring_cost)
        groups[position if can_run_out else terms].append(vehicle)
    return list(groups.values())


def _vehicle_kind(problem: Problem, group: list[Vehicle], locations: list[str], total_pallets: int) -> VehicleKind:
    """The kind that stands for a group of interchangeable vehicles, for stops at these locations.

    Room beyond all the pallets there are is of no use, and is dropped to keep the models' coefficients small.
    """
    km_from_depots = distance_matrix(problem, [vehicle.depot for vehicle in group], locations)
    return VehicleKind(
        capacity=min(group[0].capacity_pallets, total_pallets),
        cost_per_km=float(group[0].cost_per_km),
        hiring_cost=float(group[0].hiring_cost),
        available=_most_hired(group[0], len(locations)),
        km_from_depot=km_from_depots.min(axis=0),
        nearest_vehicle=[group[nearest] for nearest in km_from_depots.argmin(axis=0)],
    )
