"""What the pickup solver takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

METHODS = ("auto", "milp", "augmecon2", "wrmcgp", "heuristic")


@dataclass(frozen=True, kw_only=True, slots=True)
class Load:
    order_id: str
    location: str
    pallets: int

    def __post_init__(self) -> None:
        if not isinstance(self.pallets, int) or self.pallets < 1:
            raise ValueError(f"pallets must be a positive whole number: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Vehicle:
    carrier: str
    depot: str
    capacity_pallets: int
    hiring_cost: Decimal
    cost_per_km: Decimal = Decimal(1)
    available: int | None = None

    def __post_init__(self) -> None:
        if min(self.capacity_pallets, self.hiring_cost, self.cost_per_km, self.available or 0) < 0:
            raise ValueError(f"costs and counts cannot be negative: {self}")


@dataclass(frozen=True, kw_only=True)
class Problem:
    plant: str
    loads: tuple[Load, ...]
    vehicles: tuple[Vehicle, ...]
    km: Mapping[tuple[str, str], float]
    """From the first location to the second. A pair that is missing is not driven."""

    def __post_init__(self) -> None:
        if len({load.order_id for load in self.loads}) < len(self.loads):
            raise ValueError("each load needs an order_id of its own")


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Literal["auto", "milp", "augmecon2", "wrmcgp", "heuristic"] = "auto"
    seed: int = 0
    iterations: int | None = None
    """For each run of the heuristic, in place of a share of the time. The same seed then gives the same plans."""
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method is one of {METHODS}: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop:
    location: str
    pallets: dict[str, int]
    """By order."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Trip:
    """One hired vehicle, from its depot through its stops to the plant."""

    vehicle: Vehicle
    stops: tuple[Stop, ...]
    km: float

    @property
    def pallets(self) -> int:
        return sum(sum(stop.pallets.values()) for stop in self.stops)


@dataclass(frozen=True, kw_only=True)
class Plan:
    trips: tuple[Trip, ...]
    transport_cost: Decimal
    hiring_cost: Decimal
    left: dict[str, int]
    """By order, the pallets that are not collected."""
    proven: bool = False
    """For a point, whether it is proven efficient. For a carrier alone, whether it is proven cheapest in total."""
    transport_bound: Decimal | None = None
    """No plan that hires for as little has a lower transport cost."""

    @property
    def total_cost(self) -> Decimal:
        return self.transport_cost + self.hiring_cost

    @property
    def utilisation(self) -> float | None:
        room = sum(trip.vehicle.capacity_pallets for trip in self.trips)
        return sum(trip.pallets for trip in self.trips) / room if room else None


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Literal["optimal", "feasible", "infeasible", "failed"]
    """`optimal` if the least total cost is proven."""
    plans: tuple[Plan, ...] = ()
    """Least hiring cost first. All collect the same number of pallets."""
    complete: bool = False
    bound: Decimal | None = None
    """On the least total cost."""
    reasons: dict[str, str] = field(default_factory=dict)
    """For each order, why it would be left."""
    alone: dict[str, Plan] = field(default_factory=dict)
    """By carrier, the least total with its vehicles only."""
    found_by: dict[str, list[tuple[float, ...]]] = field(default_factory=dict)
    """By method, the transport and hiring costs of its own points."""
    seconds: float = 0.0

    @property
    def recommended(self) -> Plan:
        return min(self.plans, key=lambda plan: plan.total_cost)
