"""What the route solver takes and gives.

Weekdays count from Monday = 0, and durations are whole minutes. Numbers may have six decimal places, and weights ten.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, tzinfo
from decimal import Decimal
from typing import Literal

import polars as pl

from ..rating.tariffs import ShelfLife, Tariff, refuse_negative

EVERY_DAY = frozenset(range(7))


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
        if len(self.hourly_minutes) != 168:
            raise ValueError(f"crossing {self.name} needs a wait for each of the week's 168 hours")


@dataclass(frozen=True, kw_only=True, slots=True)
class Arrival:
    """A timetabled arrival by the destination's clock, so many calendar days after the departure."""

    day_offset: int
    clock: time
    timezone: tzinfo = UTC


@dataclass(frozen=True, kw_only=True, slots=True)
class Service:
    """A leg on offer. Its days and clock are local to `timezone`; with no `departure_time` it leaves on demand."""

    carrier: str
    mode: str
    origin: str
    destination: str
    transit_minutes: int
    tariffs: tuple[Tariff, ...]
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
    """What flows must send on it. Routes ignore it."""
    crossing: Crossing | None = None
    voyage: str | None = None
    loading: bool = True
    """False if only cargo that is already aboard may take this leg."""
    unloading: bool = True
    """False if cargo must stay aboard at the end of this leg."""

    def __post_init__(self) -> None:
        refuse_negative(self, self.transit_minutes, self.cutoff_minutes)
        if self.arrival and self.departure_time is None:
            raise ValueError(f"an arrival time needs a departure_time: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Transfer:
    """What it takes to change legs. A mode of None is any mode."""

    location: str
    from_mode: str | None = None
    to_mode: str | None = None
    cost: Decimal = Decimal(0)
    handling_minutes: int = 0

    def __post_init__(self) -> None:
        refuse_negative(self, self.cost, self.handling_minutes)


@dataclass(frozen=True, kw_only=True, slots=True)
class Order:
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

    def __post_init__(self) -> None:
        refuse_negative(self, self.units, self.pallets, self.weight_kg, self.volume_cm3)
        if self.ready_at.tzinfo is None or (self.late_at and self.late_at.tzinfo is None):
            raise ValueError(f"order {self.order_id}: ready_at and late_at need a time zone")


@dataclass(frozen=True, kw_only=True)
class Problem:
    plan_date: date
    services: tuple[Service, ...]
    orders: tuple[Order, ...]
    transfers: tuple[Transfer, ...] = ()

    def __post_init__(self) -> None:
        if len({order.order_id for order in self.orders}) < len(self.orders):
            raise ValueError("each order needs an order_id of its own")


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Literal["search", "milp"] = "search"
    timing: Literal["timetable", "day"] = "timetable"
    max_days: float = 120
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.method not in ("search", "milp") or self.timing not in ("timetable", "day"):
            raise ValueError(f"method is search or milp, and timing is timetable or day: {self}")
        if not 0 < self.max_days <= 40_000:
            raise ValueError(f"max_days must be above 0 and at most 40,000: {self}")


@dataclass(frozen=True, kw_only=True)
class Result:
    orders: pl.DataFrame
    """order_id, status (optimal, feasible, infeasible or failed), complete, reason, seconds."""
    points: pl.DataFrame
    """order_id, point, cost_cents, spoilage_cents, minutes, arrives_at, on_time, recommended."""
    legs: pl.DataFrame
    """order_id, point, leg, service (its place in Problem.services), departs_at, arrives_at, wait_minutes,
    border_minutes, freight_cents, transfer_cents."""
