"""What the pickup solver takes and returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

METHODS = ("auto", "milp", "augmecon2", "wrmcgp", "heuristic")


@dataclass(frozen=True, kw_only=True, slots=True)
class Load:
    """The pallets of one order, which wait at a supplier's location."""

    order_id: str
    location: str
    pallets: int

    def __post_init__(self) -> None:
        if not isinstance(self.pallets, int) or self.pallets < 1:
            raise ValueError(f"pallets must be a positive whole number: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Vehicle:
    """A type of vehicle that a carrier hires out from one depot."""

    carrier: str
    depot: str
    capacity_pallets: int
    hiring_cost: Decimal
    cost_per_km: Decimal = Decimal(1)
    available: int | None = None
    """How many can be hired. None means that there is no limit."""

    def __post_init__(self) -> None:
        if min(self.capacity_pallets, self.hiring_cost, self.cost_per_km, self.available or 0) < 0:
            raise ValueError(f"costs and counts cannot be negative: {self}")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The loads that must reach one plant, and the vehicles that can be hired to collect them."""

    plant: str
    loads: tuple[Load, ...]
    vehicles: tuple[Vehicle, ...]
    km: Mapping[tuple[str, str], float]
    """The distance from the first location to the second. A pair that is missing is not driven."""

    def __post_init__(self) -> None:
        order_ids = {load.order_id for load in self.loads}
        if len(order_ids) < len(self.loads):
            raise ValueError("each load needs an order_id of its own")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How the solver searches, and for how long."""

    method: Literal["auto", "milp", "augmecon2", "wrmcgp", "heuristic"] = "auto"
    seed: int = 0
    iterations: int | None = None
    """If set, each run of the heuristic stops by this count, not by the clock. A seed then gives the same plans."""
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method is one of {METHODS}: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop:
    """One vehicle's visit to a supplier."""

    location: str
    pallets: dict[str, int]
    """The pallets that are loaded, by order_id."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Trip:
    """One hired vehicle, from its depot through its stops to the plant."""

    vehicle: Vehicle
    stops: tuple[Stop, ...]
    km: float

    @property
    def pallets(self) -> int:
        """The pallets on board when the vehicle reaches the plant."""
        return sum(sum(stop.pallets.values()) for stop in self.stops)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """One way to collect the plant's pallets: a trip for each hired vehicle."""

    trips: tuple[Trip, ...]
    transport_cost: Decimal
    hiring_cost: Decimal
    left: dict[str, int]
    """The pallets that are not collected, by order_id."""
    proven: bool = False
    """For a point, whether it is proven efficient. For a carrier alone, whether it is proven cheapest in total."""
    transport_bound: Decimal | None = None
    """No plan that hires for as little has a lower transport cost than this."""

    @property
    def total_cost(self) -> Decimal:
        return self.transport_cost + self.hiring_cost

    @property
    def utilisation(self) -> float | None:
        """The share of the hired pallet places that is filled, or None if no vehicle is hired."""
        capacity = sum(trip.vehicle.capacity_pallets for trip in self.trips)
        if capacity == 0:
            return None
        return sum(trip.pallets for trip in self.trips) / capacity


@dataclass(frozen=True, kw_only=True)
class Result:
    """The frontier between hiring cost and transport cost, with what is proven of it."""

    status: Literal["optimal", "feasible", "infeasible", "failed"]
    """This is `optimal` only if the least total cost is proven."""
    plans: tuple[Plan, ...] = ()
    """The points of the frontier, least hiring cost first. All collect the same number of pallets."""
    complete: bool = False
    """Whether it is proven that no efficient plan is missing."""
    bound: Decimal | None = None
    """No plan has a lower total cost than this."""
    reasons: dict[str, str] = field(default_factory=dict)
    """Why an order is left, by order_id, for each order that some plan leaves."""
    alone: dict[str, Plan] = field(default_factory=dict)
    """For each carrier, the plan of least total cost that hires from no other carrier."""
    found_by: dict[str, list[tuple[float, ...]]] = field(default_factory=dict)
    """For each method that ran, the transport cost and hiring cost of the points that it found."""
    seconds: float = 0.0

    @property
    def recommended(self) -> Plan:
        """The plan with the least total cost."""
        return min(self.plans, key=lambda plan: plan.total_cost)


def pallets_left(plan: Plan) -> int:
    """How many pallets the plan does not collect, over all orders."""
    return sum(plan.left.values())
