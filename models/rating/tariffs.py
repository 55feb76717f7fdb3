"""The tariff and the shelf life, which all models share."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

BASES = ("shipment", "unit", "pallet", "trip", "kg")
"""What a rate may be charged for. A trip is one whole vehicle."""


def refuse_negative(owner: object, *values: Decimal | int | None) -> None:
    """Raises a ValueError that names the owner of the values if any is negative. A value of None is not given."""
    if any(value is not None and value < 0 for value in values):
        raise ValueError(f"costs, times and amounts cannot be negative: {owner}")


@dataclass(frozen=True, kw_only=True, slots=True)
class Tariff:
    """A price that is in force on a service."""

    rate: Decimal
    """The price for one of whatever `basis` counts, in the tariff's own currency."""
    basis: Literal["shipment", "unit", "pallet", "trip", "kg"] = "shipment"
    minimum_charge: Decimal = Decimal(0)
    min_kg: Decimal | None = None
    """The lower end of the weight band that the tariff is for. None leaves that end open, as it does for `max_kg`."""
    max_kg: Decimal | None = None
    volumetric_divisor: Decimal | None = None
    """How many cubic centimetres are charged as one kg, where bulky goods pay by their volume."""
    pallets_per_trip: Decimal | None = None
    """How many pallets one vehicle holds. A tariff by the trip needs it."""
    exchange_rate: Decimal = Decimal(1)
    """What one unit of the tariff's currency is worth in the result's."""

    def __post_init__(self) -> None:
        refuse_negative(self, self.rate, self.minimum_charge, self.exchange_rate, self.volumetric_divisor)
        lacks_vehicle_size = self.basis == "trip" and not self.pallets_per_trip
        if self.basis not in BASES or lacks_vehicle_size:
            raise ValueError(f"basis must be one of {BASES}, and trip needs pallets_per_trip: {self}")


@dataclass(frozen=True, kw_only=True, slots=True)
class ShelfLife:
    """A limit on the time from when the goods are ready until they arrive."""

    minutes: int
    cost_per_hour: Decimal | None = None
    """What each hour over the limit costs, for all the goods. None makes the limit a hard one."""
