"""Writes an instance in PyVRP's terms, and translates routes both ways.

PyVRP's routes are closed, and ours are open. So its location 0 stands for a kind's depot when a vehicle leaves it, and
for the plant when a vehicle reaches it. Each kind has a matrix of its own, whose "distances" are costs, scaled to
integers. Stop n is PyVRP's client n, at its location n + 1.
"""

import numpy as np
import pyvrp

from ..instance import Instance, VehicleKind
from ..solutions import Route, Solution
from .fleets import Fleet

_TYPICAL_LEG = 10_000
"""Costs are scaled so that the median leg costs this, which makes the rounding to integers too small to matter."""
_MOST_TYPICAL_LEGS_FOR_A_HIRE = 1000
"""A hiring cost is scaled to at most so many typical legs, so that penalties stay within PyVRP's integers."""
_MOST_TYPICAL_LEGS_FOR_A_LEG = 100_000
"""So is the dearest leg, where most legs cost next to nothing."""
_PRIZE_IN_DEAREST_TRIPS = 3
"""Where stops may be left, each pallet earns more than the dearest trip costs, so collecting comes before saving."""
_LARGEST_PRIZE = 2**52
"""The prizes of all stops must add up within 64 bits."""
_PENALTY_IN_DEAREST_TRIPS = 10
"""An unknown leg or an overload can cost more than any prize, so that neither ever pays."""


class PyvrpModel:
    """PyVRP's data for an instance, for one weight on hiring. It offers a given fleet, or else all the vehicles."""

    def __init__(self, instance: Instance, hiring_weight: float, fleet: Fleet | None) -> None:
        self._instance = instance
        self._fleet = fleet or tuple(kind.available for kind in instance.kinds)
        self._kind_of_type = [kind for kind, count in enumerate(self._fleet) if count > 0]
        """For each of PyVRP's vehicle types, our kind. A kind with no vehicles has no type."""

        kinds = [instance.kinds[kind] for kind in self._kind_of_type]
        leg_costs = np.array([_leg_costs(instance, kind) for kind in kinds])
        hiring_costs = [hiring_weight * kind.hiring_cost for kind in kinds]
        positive_leg_costs = leg_costs[leg_costs > 0]
        scale = _cost_scale(positive_leg_costs, max(hiring_costs))
        dearest_trip = scale * (2 * positive_leg_costs.max(initial=1) + max(hiring_costs))
        self.first_penalty, self.max_penalty = _overload_penalties(instance, dearest_trip)

        # A leg whose distance is unknown costs the greatest penalty.
        scaled_leg_costs = np.nan_to_num(leg_costs * scale, nan=self.max_penalty).round().astype(np.int64)
        no_durations = np.zeros_like(scaled_leg_costs[0])
        self.data = pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0)] * (instance.stop_count + 1),
            clients=_clients(instance, dearest_trip),
            depots=[pyvrp.Depot(0)],
            vehicle_types=self._vehicle_types([round(scale * cost) for cost in hiring_costs]),
            distance_matrices=list(scaled_leg_costs),
            duration_matrices=[no_durations] * len(kinds),
        )

    def _vehicle_types(self, scaled_hiring_costs: list[int]) -> list[pyvrp.VehicleType]:
        """A vehicle type for each kind in the fleet. Its `profile` picks that kind's matrix of leg costs."""
        return [
            pyvrp.VehicleType(
                num_available=self._fleet[kind],
                capacity=[self._instance.kinds[kind].capacity],
                fixed_cost=scaled_hiring_costs[vehicle_type],
                profile=vehicle_type,
            )
            for vehicle_type, kind in enumerate(self._kind_of_type)
        ]

    def feasible_routes(self, solution: pyvrp.Solution) -> list[Route]:
        """The routes of PyVRP's solution in our terms, without those that are overloaded."""
        routes = []
        for route in solution.routes():
            if route.is_feasible():
                stops = tuple(visit.idx for visit in route if visit.is_client())
                routes.append(Route(self._kind_of_type[route.vehicle_type()], stops))
        return routes

    def starting_solution(self, solution: Solution) -> pyvrp.Solution:
        """Our solution as a start for PyVRP, fitted to this model's fleet, which may be smaller than the solution's.

        The fullest routes get their vehicles first. A route that gets none is left out, and the search puts its stops
        back into the other routes.
        """
        spare_vehicles = [self._fleet[kind] for kind in self._kind_of_type]
        fullest_first = sorted(solution.routes, key=lambda route: -self._instance.pallets_at(route.stops))
        routes = []
        for route in fullest_first:
            vehicle_type = self._spare_vehicle_type(route.kind, spare_vehicles)
            if vehicle_type is not None:
                spare_vehicles[vehicle_type] -= 1
                routes.append(pyvrp.Route(self.data, list(route.stops), vehicle_type))
        return pyvrp.Solution(self.data, routes)

    def _spare_vehicle_type(self, preferred_kind: int, spare_vehicles: list[int]) -> int | None:
        """The preferred kind's type if it has a vehicle to spare, or else the first type that has, or else None."""
        spare_types = [vehicle_type for vehicle_type, count in enumerate(spare_vehicles) if count > 0]
        for vehicle_type in spare_types:
            if self._kind_of_type[vehicle_type] == preferred_kind:
                return vehicle_type
        return spare_types[0] if spare_types else None


def _leg_costs(instance: Instance, kind: VehicleKind) -> np.ndarray:
    """What this kind pays to drive from each of PyVRP's locations to each. An unknown leg costs NaN."""
    km = np.zeros((instance.stop_count + 1, instance.stop_count + 1))
    km[0, 1:] = kind.km_from_depot
    km[1:, 0] = instance.km_to_plant
    km[1:, 1:] = instance.km
    np.fill_diagonal(km, 0)
    km[~np.isfinite(km)] = np.nan
    return km * kind.cost_per_km


def _cost_scale(positive_leg_costs: np.ndarray, dearest_hire: float) -> float:
    """The factor that turns costs into PyVRP's integers. It is set by the median leg, unless some cost dwarfs that."""
    median_leg = float(np.median(positive_leg_costs)) if positive_leg_costs.size else 1.0
    dearest_leg = float(positive_leg_costs.max(initial=1))
    least_typical_leg = max(dearest_hire / _MOST_TYPICAL_LEGS_FOR_A_HIRE, dearest_leg / _MOST_TYPICAL_LEGS_FOR_A_LEG)
    return _TYPICAL_LEG / max(median_leg, least_typical_leg)


def _overload_penalties(instance: Instance, dearest_trip: float) -> tuple[float, float]:
    """The first and the greatest penalty for each pallet by which a vehicle is overloaded.

    The search may pass through overloaded solutions, so it starts with a mild penalty: one typical leg for an average
    stop. Where stops earn prizes, it starts with one that outweighs the largest prize, or overloading would pay.
    """
    max_penalty = _PENALTY_IN_DEAREST_TRIPS * dearest_trip
    if instance.collects_everything:
        return _TYPICAL_LEG / float(instance.demand.mean()), max_penalty
    max_penalty *= instance.demand.max()
    return max_penalty, max_penalty


def _prize(prize_per_pallet: float, pallets: int) -> int:
    return int(min(prize_per_pallet * pallets, _LARGEST_PRIZE))


def _clients(instance: Instance, dearest_trip: float) -> list[pyvrp.Client]:
    """A client for each stop. If the fleet is too small for all of them, they are optional and earn prizes.

    The pallets are given as deliveries, which fill a vehicle just as pickups do.
    """
    required = instance.collects_everything
    prize_per_pallet = 0 if required else _PRIZE_IN_DEAREST_TRIPS * dearest_trip
    return [
        pyvrp.Client(stop + 1, delivery=[pallets], required=required, prize=_prize(prize_per_pallet, pallets))
        for stop, pallets in enumerate(instance.demand.tolist())
    ]
