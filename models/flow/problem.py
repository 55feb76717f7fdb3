"""What the flow solver takes and gives. Services, tariffs and transfers are those of routing."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from ..rating.tariffs import Tariff
from ..rating.volumes import Product
from ..routing.problem import Service, Transfer


@dataclass(frozen=True, kw_only=True, slots=True)
class Demand:
    order_id: str
    product: Product
    quantity: Decimal
    destination: str
    origin: str | None = None
    """None is any location that supplies the product."""

    def __post_init__(self) -> None:
        if self.quantity <= 0 or self.origin == self.destination:
            raise ValueError(f"a demand needs a positive quantity, and an origin that is not its destination: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Supply:
    """Its limit counts all that starts there, the demands that name it as their origin included."""

    location: str
    product: str
    units: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    plan_date: date
    services: tuple[Service, ...]
    demands: tuple[Demand, ...]
    supplies: tuple[Supply, ...] = ()
    transfers: tuple[Transfer, ...] = ()

    def __post_init__(self) -> None:
        if len({(supply.location, supply.product) for supply in self.supplies}) < len(self.supplies):
            raise ValueError("a location may be listed only once for each product that it supplies")


@dataclass(frozen=True, kw_only=True)
class Settings:
    points: int | None = None
    whole_units: bool = False
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.points is not None and self.points < 2:
            raise ValueError("points must be at least 2")


@dataclass(frozen=True, kw_only=True, slots=True)
class Shipment:
    """`demand` and `services` are places in the problem. The costs of a plan's shipments add up to its own."""

    demand: int
    origin: str
    services: tuple[int, ...]
    quantity: float
    minutes: int
    cost: Decimal


@dataclass(frozen=True, kw_only=True, slots=True)
class Booking:
    """What travels on a service under one tariff."""

    service: int
    tariff: Tariff
    units: dict[Product, float]
    vehicles: int | None
    """For a trip tariff."""
    cost: float


@dataclass(frozen=True, kw_only=True, slots=True)
class Shortfall:
    demand: int
    quantity: float
    reason: str


@dataclass(frozen=True, kw_only=True)
class Plan:
    cost: Decimal
    unit_hours: float
    proven: bool
    """Whether it is proven efficient."""
    shipments: tuple[Shipment, ...]
    bookings: tuple[Booking, ...]
    shortfalls: tuple[Shortfall, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Literal["optimal", "feasible", "infeasible", "failed"]
    method: Literal["corners", "epsilon", "sample"]
    plans: tuple[Plan, ...] = ()
    """Cheapest first. All serve as many units as can be served."""
    complete: bool = False
    bound: Decimal | None = None
    """On the cost of the cheapest plan."""
    reason: str | None = None
    """Why there is no plan."""
    unreachable: tuple[int, ...] = ()
    """The services whose min_units is set aside, because no path of any demand takes them."""
    seconds: float = 0.0
