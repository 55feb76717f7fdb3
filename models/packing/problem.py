"""What the packing solver takes and gives."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ..rating.tariffs import Tariff


@dataclass(frozen=True, kw_only=True, slots=True)
class Box:
    """A box type as it takes one product. Rows of one name share `available`, and the least of them applies."""

    name: str
    product: str
    min_units: int
    max_units: int
    cost: Decimal
    """The box and its shipping. It is rounded half up to cents."""
    tare_kg: Decimal = Decimal(0)
    max_gross_kg: Decimal | None = None
    available: int | None = None
    rated: bool = False
    """Whether `cost` is the box's alone, and its shipping comes from the order's rates."""
    volume_cm3: Decimal = Decimal(0)

    def __post_init__(self) -> None:
        if self.cost < 0 or not 0 <= self.min_units <= self.max_units or (self.available or 0) < 0:
            raise ValueError(f"a box needs 0 <= min_units <= max_units, and no negative cost or count: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Line:
    product: str
    units: int
    weight_kg: Decimal | None = None
    """Of the whole line."""

    def __post_init__(self) -> None:
        if not isinstance(self.units, int) or self.units < 1:
            raise ValueError(f"units must be a positive whole number: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Rate:
    """A price for one box. Of the rates that apply, the best rank wins, then the least charge."""

    carrier: str
    tariff: Tariff
    rank: int = 1


@dataclass(frozen=True, kw_only=True, slots=True)
class Order:
    order_id: str
    lines: tuple[Line, ...]
    rates: tuple[Rate, ...] = ()

    def __post_init__(self) -> None:
        if not self.lines or len({line.product for line in self.lines}) < len(self.lines):
            raise ValueError(f"order {self.order_id} needs one line for each of its products")


@dataclass(frozen=True, kw_only=True)
class Problem:
    boxes: tuple[Box, ...]
    orders: tuple[Order, ...]

    def __post_init__(self) -> None:
        if len({(box.name, box.product) for box in self.boxes}) < len(self.boxes):
            raise ValueError("a box may be listed only once for each product")
        if len({order.order_id for order in self.orders}) < len(self.orders):
            raise ValueError("each order needs an order_id of its own")


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Literal["dynamic", "milp"] = "dynamic"
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.method not in ("dynamic", "milp"):
            raise ValueError(f"method is dynamic or milp: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Packed:
    """`count` boxes that are packed alike. The other figures are for one of them."""

    box: str
    product: str
    units: int
    count: int
    gross_kg: Decimal | None
    cost: Decimal
    carrier: str | None = None
    """For a box that is priced from rates."""


@dataclass(frozen=True, kw_only=True, slots=True)
class RuleCost:
    """What a rule of thumb would have cost, or None where it cannot pack the order."""

    rule: int
    name: str
    cost: Decimal | None
    boxes: int | None


@dataclass(frozen=True, kw_only=True, slots=True)
class Plan:
    status: Literal["optimal", "feasible", "infeasible", "failed"]
    method: str
    boxes: tuple[Packed, ...] = ()
    cost: Decimal | None = None
    bound: Decimal | None = None
    reason: str | None = None
    rules: tuple[RuleCost, ...] = ()
    seconds: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Result:
    plans: dict[str, Plan]
    """By order_id."""
