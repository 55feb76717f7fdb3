"""The problem that the route solver takes, its settings, and the result that it returns.

Weekdays count from Monday = 0, and durations are whole minutes. Units may have six decimal places.
"""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, tzinfo
from decimal import Decimal
from typing import Literal

import polars as pl

from ..rating.shipments import Cartons, Shipment
from ..rating.tariffs import ShelfLife, Tariff, refuse_negative

EVERY_DAY = frozenset(range(7))
_HOURS_IN_A_WEEK = 168
_LONGEST_JOURNEY_DAYS = 40_000
"""The search keeps a journey's minutes in 26 bits, which hold about 46,000 days."""

CHARGES_SCHEMA = pl.Schema(
    {
        "order_id": pl.String,
        "leg": pl.Int64,
        "service": pl.Int64,
        "tariff": pl.Int64,
        "count": pl.Float64,
        "cents": pl.Int64,
    }
)


@dataclass(frozen=True, kw_only=True, slots=True)
class Crossing:
    """One lane of a border crossing. It is open from `opens` until just before `closes`, which may be next day."""

    name: str
    hourly_minutes: tuple[int, ...]
    """The wait in each of the 168 local hours from Monday 00:00."""
    overall_minutes: int
    """The wait with day timing."""
    timezone: tzinfo = UTC
    weekdays: frozenset[int] = EVERY_DAY
    opens: time = time(0)
    closes: time = time(0)

    def __post_init__(self) -> None:
        refuse_negative(self.name, self.overall_minutes, *self.hourly_minutes)
        if len(self.hourly_minutes) != _HOURS_IN_A_WEEK:
            raise ValueError(f"crossing {self.name} needs a wait for each of the week's 168 hours")


@dataclass(frozen=True, kw_only=True, slots=True)
class Arrival:
    """A timetabled arrival by the destination's clock, so many calendar days after the departure."""

    day_offset: int
    clock: time
    timezone: tzinfo = UTC


@dataclass(frozen=True, kw_only=True, slots=True)
class Change:
    """A carrier's rule for going on from one leg to any leg that has the label `to`.

    `aboard`: the cargo stays on its vehicle, with no transfer and no cut-off.
    `transfer`: it is transferred as usual, but no sooner than `minutes` after it arrived.
    `transhipment`: it is transferred, and the next leg's cut-off is at most `minutes` before it leaves.
    `barred`: it cannot go on with that leg.
    """

    to: str
    kind: Literal["aboard", "transfer", "transhipment", "barred"]
    minutes: int = 0

    def __post_init__(self) -> None:
        refuse_negative(self, self.minutes)


@dataclass(frozen=True, kw_only=True, slots=True)
class Interchange:
    """How a leg joins other legs, where its carrier says more about that than a voyage can."""

    labels: tuple[str, ...] = ()
    """The names by which the changes of earlier legs refer to this one."""
    changes: tuple[Change, ...] = ()
    """The rules for going on after this leg. The first that fits the next leg decides. If none fits, `voyage` does."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Service:
    """A leg on offer. Its days and clock are local to `timezone`; with no `departure_time` it leaves on demand."""

    carrier: str
    mode: str
    origin: str
    destination: str
    transit_minutes: int
    tariffs: tuple[Tariff, ...]
    """Its freight and its surcharges. `models.rating` says how they make a price."""
    timezone: tzinfo = UTC
    weekdays: frozenset[int] = EVERY_DAY
    departure_time: time | None = None
    arrival: Arrival | None = None
    """Replaces `transit_minutes`, so that the arrival keeps its clock time when the clocks change."""
    valid_from: date = date.min
    valid_to: date = date.max
    holidays: frozenset[date] = frozenset()
    cutoff_minutes: int = 0
    capacity_units: Decimal | None = None
    min_units: Decimal | None = None
    """The least that the flow model may send on this service if it uses it. Routes ignore it."""
    crossing: Crossing | None = None
    voyage: str | None = None
    """Cargo stays aboard between legs of one carrier's voyage, with no transfer and no cut-off."""
    loading: bool = True
    """False if only cargo that is already aboard may take this leg."""
    unloading: bool = True
    """False if cargo must stay aboard at the end of this leg."""
    interchange: Interchange | None = None
    name: str | None = None
    """The carrier's name for the service."""
    km: Decimal | None = None
    """The leg's distance, for tariffs that depend on it."""
    own_origin_only: bool = False
    """True if it takes only orders that start at its origin, as a collection from a customer does."""
    own_destination_only: bool = False
    """True if it takes only orders that end at its destination."""
    is_by_zone: bool = False
    """True if no row lists this leg, and it runs because a tariff's zone holds one of its ends."""

    def __post_init__(self) -> None:
        refuse_negative(self, self.transit_minutes, self.cutoff_minutes, self.km)
        if self.arrival and self.departure_time is None:
            raise ValueError(f"an arrival time needs a departure_time: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Transfer:
    """The cost and time of changing from one leg to the next at a location. A mode of None is any mode."""

    location: str
    from_mode: str | None = None
    to_mode: str | None = None
    cost: Decimal = Decimal(0)
    handling_minutes: int = 0

    def __post_init__(self) -> None:
        refuse_negative(self, self.cost, self.handling_minutes)


@dataclass(frozen=True, kw_only=True, slots=True)
class Order:
    """Cargo that travels whole from its origin to its destination. Its sizes are those of the whole order."""

    order_id: str
    origin: str
    destination: str
    ready_at: datetime
    units: Decimal = Decimal(1)
    pallets: int = 1
    weight_kg: Decimal | None = None
    volume_cm3: Decimal = Decimal(0)
    late_at: datetime | None = None
    """The first moment at which an arrival is late."""
    shelf_lives: tuple[ShelfLife, ...] = ()
    volume_is_partial: bool = False
    cartons: tuple[Cartons, ...] = ()
    commodities: tuple[str | None, ...] = (None,)
    """These three and the sizes above are explained at `rating.Shipment`."""

    def __post_init__(self) -> None:
        refuse_negative(self, self.units, self.pallets, self.weight_kg, self.volume_cm3)
        if self.ready_at.tzinfo is None or (self.late_at and self.late_at.tzinfo is None):
            raise ValueError(f"order {self.order_id}: ready_at and late_at need a time zone")

    @property
    def shipment(self) -> Shipment:
        return Shipment(
            units=self.units,
            pallets=self.pallets,
            weight_kg=self.weight_kg,
            volume_cm3=self.volume_cm3,
            volume_is_partial=self.volume_is_partial,
            cartons=self.cartons,
            commodities=self.commodities,
        )


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A day's orders and the services on offer. With day timing, only services that run on `plan_date` count."""

    plan_date: date
    services: tuple[Service, ...]
    orders: tuple[Order, ...]
    transfers: tuple[Transfer, ...] = ()

    def __post_init__(self) -> None:
        if len({order.order_id for order in self.orders}) < len(self.orders):
            raise ValueError("each order needs an order_id of its own")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How routes are solved. The time limit applies to each order, and `solver` only to the milp method."""

    method: Literal["search", "milp"] = "search"
    timing: Literal["timetable", "day"] = "timetable"
    max_days: float = 120
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.method not in ("search", "milp") or self.timing not in ("timetable", "day"):
            raise ValueError(f"method is search or milp, and timing is timetable or day: {self}")
        if not 0 < self.max_days <= _LONGEST_JOURNEY_DAYS:
            raise ValueError(f"max_days must be above 0 and at most 40,000: {self}")


@dataclass(frozen=True, kw_only=True)
class Result:
    """Tables with a row for each order, each point of its frontier, each leg of that point, and each charge."""

    orders: pl.DataFrame
    """order_id, status (optimal, feasible, infeasible or failed), complete, reason, seconds."""
    points: pl.DataFrame
    """order_id, point, cost_cents, spoilage_cents, minutes, arrives_at, on_time, recommended."""
    legs: pl.DataFrame
    """order_id, point, leg, service (its place in Problem.services), departs_at, arrives_at, wait_minutes,
    border_minutes, freight_cents, transfer_cents."""
    charges: pl.DataFrame = field(default_factory=CHARGES_SCHEMA.to_frame)
    """The lines of each recommended leg's freight: order_id, leg, service, tariff (its place in Service.tariffs),
    count, cents."""
