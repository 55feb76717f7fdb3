"""The inputs and the results of the packing solver."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ..rating import Charge, Tariff

BASES_NOT_FOR_BOXES = ("pallet", "trip")
"""A box travels on no pallet and hires no vehicle, so tariffs on these bases do not apply to it."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Box:
    """A box type as it takes one product. A type that takes several products has a Box for each, with one name."""

    name: str
    product: str
    min_units: int
    max_units: int
    cost: Decimal
    """The cost of the box and its shipping. It is rounded half up to cents."""
    tare_kg: Decimal = Decimal(0)
    max_gross_kg: Decimal | None = None
    available: int | None = None
    """How many boxes of this name one order may use, over all its products. If the Boxes differ, the least applies."""
    rated: bool = False
    """Whether `cost` is the box's alone, and its shipping comes from the order's rates."""
    volume_cm3: Decimal = Decimal(0)
    """Zero means that of `sides_cm`, or unknown if there are none."""
    sides_cm: tuple[Decimal, Decimal, Decimal] | None = None
    """The length, width and height, which a tariff's `round_cm` rounds up."""

    def __post_init__(self) -> None:
        """Refuses a range of units that is upside down or negative, and a negative cost or count."""
        has_valid_range = 0 <= self.min_units <= self.max_units
        has_negative_count = self.available is not None and self.available < 0
        if self.cost < 0 or has_negative_count or not has_valid_range:
            raise ValueError(f"a box needs 0 <= min_units <= max_units, and no negative cost or count: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Line:
    """All the units of one product in an order."""

    product: str
    units: int
    weight_kg: Decimal | None = None
    """The weight of the whole line, not of one unit."""
    commodity: str | None = None

    def __post_init__(self) -> None:
        """Refuses a quantity that cannot be put in boxes."""
        if not isinstance(self.units, int) or self.units < 1:
            raise ValueError(f"units must be a positive whole number: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Rate:
    """One of a carrier's tariffs for shipping a box: its freight, or a surcharge that adds to that.

    Of the services that have a price for a box, the lowest rank wins, and then the least total.
    """

    carrier: str
    tariff: Tariff
    rank: int = 1
    transit_minutes: int | None = None
    """Between two rates of a carrier that charge the same, the faster wins."""
    service: str | None = None
    """A carrier's rates of one service are priced together. A surcharge with None is for all its services."""
    km: Decimal | None = None
    """The length of the lane, for tariffs that depend on it. Like the rank, it is read from the freight's rates."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Order:
    """The lines that are packed together, and the rates for shipping a box to where they are going."""

    order_id: str
    lines: tuple[Line, ...]
    rates: tuple[Rate, ...] = ()

    def __post_init__(self) -> None:
        """Refuses an empty order, and one that lists a product twice, since plans name a line by its product."""
        products = {line.product for line in self.lines}
        if not self.lines or len(products) < len(self.lines):
            raise ValueError(f"order {self.order_id} needs one line for each of its products")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """The catalogue of boxes, and the orders to pack in them."""

    boxes: tuple[Box, ...]
    orders: tuple[Order, ...]

    def __post_init__(self) -> None:
        """Refuses repeated boxes and orders, since plans refer to both by name."""
        if len({(box.name, box.product) for box in self.boxes}) < len(self.boxes):
            raise ValueError("a box may be listed only once for each product")
        if len({order.order_id for order in self.orders}) < len(self.orders):
            raise ValueError("each order needs an order_id of its own")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to solve. The time limit and the solver apply to each order that goes to the CVXPY model."""

    method: Literal["dynamic", "milp"] = "dynamic"
    time_limit_seconds: float = 60
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        if self.method not in ("dynamic", "milp"):
            raise ValueError(f"method is dynamic or milp: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Packed:
    """A run of `count` boxes that are packed alike. The units, weight and cost are those of one box."""

    box: str
    product: str
    units: int
    count: int
    gross_kg: Decimal | None
    cost: Decimal
    carrier: str | None = None
    """Only a box that is priced from rates has a carrier."""
    transit_minutes: int | None = None
    """That of the rate which priced the box, if it has one."""
    charges: tuple[Charge, ...] = field(default=(), compare=False, repr=False)
    """For a box that is priced from rates, the lines of its shipping. With the box itself they add up to its cost."""


@dataclass(frozen=True, kw_only=True, slots=True)
class RuleCost:
    """What a rule of thumb would have cost. The cost and the boxes are None if the rule cannot pack the order."""

    rule: int
    name: str
    cost: Decimal | None
    boxes: int | None


@dataclass(frozen=True, kw_only=True, slots=True)
class Plan:
    """One order's boxes and their cost, or else the reason why it has none."""

    status: Literal["optimal", "feasible", "infeasible", "failed"]
    method: str
    boxes: tuple[Packed, ...] = ()
    cost: Decimal | None = None
    bound: Decimal | None = None
    """No packing costs less than this. It equals the cost when the plan is optimal."""
    reason: str | None = None
    rules: tuple[RuleCost, ...] = ()
    seconds: float = 0.0
    withheld: tuple[str, ...] = ()
    """Why each rate was withheld that the order might have used: it has a surcharge that cannot be worked out."""


@dataclass(frozen=True, kw_only=True)
class Result:
    plans: dict[str, Plan]
    """The plan of each order, by its order_id."""
