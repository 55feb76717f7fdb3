"""The problem that the flow solver takes, and its result. Services, tariffs and transfers are those of routing."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from ..rating.tariffs import Tariff
from ..rating.volumes import Product
from ..routing.problem import Service, Transfer

Status = Literal["optimal", "feasible", "infeasible", "failed"]
Method = Literal["corners", "epsilon", "sample"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Demand:
    """An order's quantity of one product, which may be split among paths."""

    order_id: str
    product: Product
    quantity: Decimal
    destination: str
    origin: str | None = None
    """None lets any location that supplies the product serve the demand."""
    ready_at: datetime | None = None
    """When the goods can be handed over, with its time zone. With None, they miss no cut-off and no departure."""

    def __post_init__(self) -> None:
        if self.quantity <= 0 or self.origin == self.destination:
            raise ValueError(f"a demand needs a positive quantity, and an origin that is not its destination: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Supply:
    """A location that can supply a product."""

    location: str
    product: str
    units: Decimal | None = None
    """The most that may start there, counting the demands that name it as their origin. None is no limit."""


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One day's demands, and the services that may carry them."""

    plan_date: date
    services: tuple[Service, ...]
    demands: tuple[Demand, ...]
    supplies: tuple[Supply, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    """Flows take the minutes of a transfer, but do not pay its cost."""

    def __post_init__(self) -> None:
        distinct_supplies = {(supply.location, supply.product) for supply in self.supplies}
        if len(distinct_supplies) < len(self.supplies):
            raise ValueError("a location may be listed only once for each product that it supplies")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Which points of the frontier are wanted, and how they are solved."""

    points: int | None = None
    """How many evenly spaced points to sample. None asks for the whole frontier, where that can be listed."""
    whole_units: bool = False
    """Whether only whole units may be sent."""
    time_limit_seconds: float = 60
    solver: str = "HIGHS"
    exact_rates: bool = False
    """Whether a booking pays as one shipment would, by its weight band and minimum charge, and not a linear rate."""

    def __post_init__(self) -> None:
        if self.points is not None and self.points < 2:
            raise ValueError("points must be at least 2")


@dataclass(frozen=True, kw_only=True, slots=True)
class Shipment:
    """The part of one demand that takes one path."""

    demand: int
    """The demand's position in the problem."""
    origin: str
    services: tuple[int, ...]
    """The services' positions in the problem, in travelling order."""
    quantity: float
    minutes: int
    cost: Decimal
    """The shipment's share of the plan's cost. The shares add up to that cost exactly."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Booking:
    """What travels on a service under one tariff."""

    service: int
    """The service's position in the problem."""
    tariff: Tariff
    """The freight."""
    units: dict[Product, float]
    vehicles: int | None
    """How many vehicles are hired. It is None unless the tariff is by the trip."""
    cost: float
    """With its surcharges. One that is paid once on the service is on the first booking that owes it."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Shortfall:
    """The part of a demand that cannot be sent, with the limit that holds it back."""

    demand: int
    """The demand's position in the problem."""
    quantity: float
    reason: str


@dataclass(frozen=True, kw_only=True)
class Plan:
    """One point of the frontier: a way to send all that can be sent."""

    cost: Decimal
    unit_hours: float
    """Each shipment's quantity times its hours, summed."""
    proven: bool
    """Whether the plan is proven efficient."""
    shipments: tuple[Shipment, ...]
    bookings: tuple[Booking, ...]
    shortfalls: tuple[Shortfall, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The frontier of plans, and what was proven about it."""

    status: Status
    method: Method
    """Whether the plans are the frontier's corners, all its whole-unit points (`epsilon`), or a sample."""
    plans: tuple[Plan, ...] = ()
    """The cheapest plan is first. Each serves as many units as can be served."""
    complete: bool = False
    """Whether it is proven that no corner, or no whole-unit point, is missing."""
    bound: Decimal | None = None
    """No plan can cost less than this."""
    reason: str | None = None
    """Why there is no plan."""
    unreachable: tuple[int, ...] = ()
    """The services whose min_units is set aside, because no path of any demand takes them."""
    seconds: float = 0.0
