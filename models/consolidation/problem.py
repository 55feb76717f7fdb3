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
"""The parts that a plan's cost is reported in."""

_PROBABILITY_TOLERANCE = 1e-9
"""Probabilities such as three thirds add up to 1 only within the rounding of floats."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Item:
    """A product, with what it costs to hold and to expedite."""

    product: Product
    holding_cost: float = 0
    """For each pallet in stock at the end of a period."""
    expedite_cost: float | None = None
    """For each pallet that is rushed to a plant. With None, the product cannot be expedited."""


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
    km: Decimal | None = None
    """The leg's distance, for tariffs that depend on it."""
    own_origin_only: bool = False
    """True if it takes only pallets that start at its origin, as a collection from a supplier does."""
    own_destination_only: bool = False
    """True if it takes only pallets that end at its destination."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Forecast:
    """The demand for a product at a plant in a period."""

    location: str
    product: str
    period: int
    pallets: float
    outlook: str | None = None
    """A forecast with no outlook is part of every outlook."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Supply:
    """A location that can ship a product, up to a total over all periods."""

    location: str
    product: str
    pallets_total: float = math.inf


@dataclass(frozen=True, kw_only=True, slots=True)
class Facility:
    """A centre or port. Its limits count what leaves it, and it pays its fixed cost in each period of use."""

    location: str
    fixed_cost: float = 0
    pallets_per_period: float = math.inf
    pallets_total: float = math.inf


@dataclass(frozen=True, kw_only=True, slots=True)
class Stock:
    """Pallets that the shipper already has.

    At a location with forecasts they are on hand from their period. Elsewhere they are cargo in transit, which leaves
    in that period.
    """

    location: str
    product: str
    pallets: float
    period: int = 0


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The demand to meet over some periods, and the supplies, services and facilities to meet it with."""

    periods: tuple[date, ...]
    """The first day of each period."""
    items: tuple[Item, ...]
    services: tuple[Service, ...]
    forecasts: tuple[Forecast, ...]
    supplies: tuple[Supply, ...] = ()
    facilities: tuple[Facility, ...] = ()
    stock: tuple[Stock, ...] = ()
    outlooks: Mapping[str, float] = field(default_factory=dict)
    """The probability of each outlook, by its name."""

    def __post_init__(self) -> None:
        self._require_an_item_for_each_product()
        self._require_a_probability_for_each_outlook()
        self._require_amounts_within_the_periods()

    def _require_an_item_for_each_product(self) -> None:
        described = {item.product.name for item in self.items}
        mentioned = {row.product for row in (*self.forecasts, *self.stock)}
        if unknown := mentioned - described:
            raise ValueError(f"each product needs an item: {sorted(unknown)}")

    def _require_a_probability_for_each_outlook(self) -> None:
        named = {forecast.outlook for forecast in self.forecasts if forecast.outlook is not None}
        without_probability = named - set(self.outlooks)
        total_probability = sum(self.probability_by_outlook.values())
        if without_probability or abs(total_probability - 1) > _PROBABILITY_TOLERANCE:
            raise ValueError("each outlook needs a probability, and they must add up to 1")

    def _require_amounts_within_the_periods(self) -> None:
        for row in (*self.forecasts, *self.stock):
            if not 0 <= row.period < len(self.periods) or row.pallets < 0:
                raise ValueError("forecasts and stock must lie within the periods, and cannot be negative")

    @property
    def futures(self) -> Mapping[str | None, float]:
        """Another name for `probability_by_outlook`, which released programs use."""
        return self.probability_by_outlook

    @property
    def probability_by_outlook(self) -> Mapping[str | None, float]:
        """The probability of each outlook. Where demand is certain, there is one outlook, and its name is None."""
        return {**self.outlooks} if self.outlooks else {None: 1.0}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How the problem is solved."""

    single_outlet: bool = True
    """Whether a supplier may ship to only one location in a period."""
    formulation: Literal["tight", "plain"] = "tight"
    """`plain` has a commodity for each product, one large big-M, and no search for early plans."""
    time_limit_seconds: float = 60
    solver: str = "HIGHS"
    exact_rates: bool = False
    """Whether a booking pays as one shipment would, by its weight band and minimum charge, and not a linear rate."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Booking:
    """What travels on a service under one tariff."""

    service: Service
    tariff: Tariff
    """The freight."""
    pallets: dict[str, float]
    """The pallets of each product."""
    vehicles: int | None
    """The number of trips, or None if the tariff is not by the trip."""
    cost: float
    """With its surcharges. One that is paid once on the service is on the first booking that owes it."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Level:
    """The stock balance of a product at a plant, in one period of one outlook."""

    outlook: str | None
    location: str
    product: str
    period: int
    demand: float
    arrivals: float
    """The pallets that are delivered, and any stock that becomes available."""
    expedited: float
    unmet: float
    closing: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What to ship in each period, and the stock and costs that follow."""

    bookings: tuple[Booking, ...]
    sourced: dict[tuple[str, str, int], float]
    """Pallets by supplier, product and period of leaving."""
    delivered: dict[tuple[str | None, str, str, int], float]
    """Pallets by supplier (None for cargo in transit), product, plant and period of arrival."""
    levels: tuple[Level, ...]
    sites: dict[tuple[str, int], float]
    """By facility and period, the pallets that leave."""
    costs: dict[tuple[int, str], Decimal]
    """Costs by period and component. Holding and expediting are means over the outlooks."""

    @property
    def cost(self) -> Decimal:
        return sum(self.costs.values(), Decimal(0))


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best plan that was found, what is proven about it, and what it is compared with."""

    status: Literal["optimal", "feasible", "failed"]
    plan: Plan | None = None
    bound: Decimal | None = None
    """No plan costs less than this."""
    reason: str | None = None
    """Why there is no plan."""
    unmet: tuple[tuple[Forecast, str], ...] = ()
    """What cannot be met, each with the limit that binds. The plan and its bound are for the rest."""
    stranded: tuple[Stock, ...] = ()
    """Cargo in transit that can reach no plant that needs it, and is left out."""
    baseline: dict[str, Decimal] | None = None
    """By component, the cost of each supplier shipping alone."""
    baseline_gap: float | None = None
    """The relative gap of the baseline's solves together."""
    mean_plan_cost: Decimal | None = None
    """With outlooks, the expected cost of the shipments planned for their mean. None if those leave demand unmet."""
    seconds: float = 0.0
