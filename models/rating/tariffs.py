"""The prices that all models share."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

BASES = ("shipment", "unit", "pallet", "trip", "kg")


def refuse_negative(owner: object, *values: Decimal | int | None) -> None:
    if any(value is not None and value < 0 for value in values):
        raise ValueError(f"costs, times and amounts cannot be negative: {owner}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Tariff:
    """A price in force. `exchange_rate` turns its currency into the result's."""

    rate: Decimal
    basis: Literal["shipment", "unit", "pallet", "trip", "kg"] = "shipment"
    minimum_charge: Decimal = Decimal(0)
    min_kg: Decimal | None = None
    max_kg: Decimal | None = None
    volumetric_divisor: Decimal | None = None
    pallets_per_trip: Decimal | None = None
    exchange_rate: Decimal = Decimal(1)

    def __post_init__(self) -> None:
        refuse_negative(self, self.rate, self.minimum_charge, self.exchange_rate, self.volumetric_divisor)
        if self.basis not in BASES or (self.basis == "trip" and not self.pallets_per_trip):
            raise ValueError(f"basis must be one of {BASES}, and trip needs pallets_per_trip: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class ShelfLife:
    """A limit on the time from ready to arrival: hard, or with a price for all the goods for each hour over it."""

    minutes: int
    cost_per_hour: Decimal | None = None
