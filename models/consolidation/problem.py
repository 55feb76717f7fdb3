"""What the consolidation solver takes and gives. Periods count from 0, and amounts are pallets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from ..rating.tariffs import Tariff
from ..rating.volumes import Product

COMPONENTS: tuple[str, ...] = ("transport", "facilities", "holding", "expediting")


@dataclass(frozen=True, kw_only=True, slots=True)
class Item:
    product: Product
    holding_cost: float = 0
    """For each pallet in stock at the end of a period."""
    expedite_cost: float | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Service:
    """A leg as it is offered in one period. It arrives `lead` periods later."""

    period: int
    origin: str
    destination: str
    lead: int
    tariffs: tuple[Tariff, ...]
    carrier: str = ""
    mode: str = ""
    name: str | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Forecast:
    location: str
    product: str
    period: int
    pallets: float
    outlook: str | None = None
    """None is part of every outlook."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Supply:
    location: str
    product: str
    pallets_total: float = math.inf


@dataclass(frozen=True, kw_only=True, slots=True)
class Facility:
    location: str
    fixed_cost: float = 0
    pallets_per_period: float = math.inf
    pallets_total: float = math.inf


@dataclass(frozen=True, kw_only=True, slots=True)
class Stock:
    """At a location with forecasts it is on hand from its period. Elsewhere it is in transit, and leaves then."""

    location: str
    product: str
    pallets: float
    period: int = 0


@dataclass(frozen=True, kw_only=True)
class Problem:
    periods: tuple[date, ...]
    """The first day of each."""
    items: tuple[Item, ...]
    services: tuple[Service, ...]
    forecasts: tuple[Forecast, ...]
    supplies: tuple[Supply, ...] = ()
    facilities: tuple[Facility, ...] = ()
    stock: tuple[Stock, ...] = ()
    outlooks: Mapping[str, float] = field(default_factory=dict)
    """The probability of each."""

    def __post_init__(self) -> None:
        names = {item.product.name for item in self.items}
        if unknown := {row.product for row in (*self.forecasts, *self.stock)} - names:
            raise ValueError(f"each product needs an item: {sorted(unknown)}")
        if {f.outlook for f in self.forecasts} - {None, *self.outlooks} or abs(sum(self.futures.values()) - 1) > 1e-9:
            raise ValueError("each outlook needs a probability, and they must add up to 1")
        if any(not 0 <= row.period < len(self.periods) or row.pallets < 0 for row in (*self.forecasts, *self.stock)):
            raise ValueError("forecasts and stock must lie within the periods, and cannot be negative")

    @property
    def futures(self) -> Mapping[str | None, float]:
        """The outlooks, or one with no name."""
        return {**self.outlooks} if self.outlooks else {None: 1.0}


@dataclass(frozen=True, kw_only=True)
class Settings:
    single_outlet: bool = True
    formulation: Literal["tight", "plain"] = "tight"
    """`plain` has a commodity for each product, one large big-M, and no search for early plans."""
    time_limit_seconds: float = 60
    solver: str = "HIGHS"


@dataclass(frozen=True, kw_only=True, slots=True)
class Booking:
    """What travels on a service under one tariff."""

    service: Service
    tariff: Tariff
    pallets: dict[str, float]
    """By product."""
    vehicles: int | None
    cost: float


@dataclass(frozen=True, kw_only=True, slots=True)
class Level:
    """A product at a plant in a period of an outlook."""

    outlook: str | None
    location: str
    product: str
    period: int
    demand: float
    arrivals: float
    """With any stock that becomes available."""
    expedited: float
    unmet: float
    closing: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    bookings: tuple[Booking, ...]
    sourced: dict[tuple[str, str, int], float]
    """By supplier, product and period of leaving."""
    delivered: dict[tuple[str | None, str, str, int], float]
    """By supplier (None for cargo in transit), product, plant and period of arrival."""
    levels: tuple[Level, ...]
    sites: dict[tuple[str, int], float]
    """By facility and period, the pallets that leave."""
    costs: dict[tuple[int, str], Decimal]
    """By period and component. Holding and expediting are means over the outlooks."""

    @property
    def cost(self) -> Decimal:
        return sum(self.costs.values(), Decimal(0))


@dataclass(frozen=True, kw_only=True)
class Result:
    status: Literal["optimal", "feasible", "failed"]
    plan: Plan | None = None
    bound: Decimal | None = None
    reason: str | None = None
    """Why there is no plan."""
    unmet: tuple[tuple[Forecast, str], ...] = ()
    """What cannot be met, each with the limit that binds. The plan and its bound are for the rest."""
    stranded: tuple[Stock, ...] = ()
    """Cargo in transit that can reach no plant that needs it, and is left out."""
    baseline: dict[str, Decimal] | None = None
    """By component, the cost of each supplier shipping alone."""
    baseline_gap: float | None = None
    """The relative gap of those solves together."""
    mean_plan_cost: Decimal | None = None
    """With outlooks, the expected cost of the shipments planned for their mean. None if those leave demand unmet."""
    seconds: float = 0.0
