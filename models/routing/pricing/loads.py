"""The size of an order, counted in whole numbers so that its price can be exact."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from ...rating.tariffs import Tariff
from ..kernels import NEVER
from ..problem import Order, Service

MILLIONTHS = 10**6
"""Units and volumes have six decimal places, so they are counted in millionths."""
PARTS_OF_A_KG = 10**10
"""Weights have ten decimal places, so they are counted in this many parts of a kilogram."""
UNKNOWN_WEIGHT = -1


class Load(NamedTuple):
    """The measures of an order. One that is too large to count is NEVER."""

    units: int
    pallets: int
    weight: int
    volume: int


LOAD_COLUMNS = len(Load._fields)


class MeasuresInUse(NamedTuple):
    """Whether each measure of a load can change the price of some service."""

    units: bool
    pallets: bool
    weight: bool
    volume: bool


def counted(value: Decimal | None, parts: int, if_blank: int) -> int:
    """The value as a whole number of parts, or NEVER if it is too large to count."""
    if value is None:
        return if_blank
    return min(round(value * parts), NEVER)


def load_of(order: Order) -> Load:
    """The order's measures. Pallets must fit as millionths too, because they are divided by the pallets of a trip."""
    return Load(
        units=counted(order.units, MILLIONTHS, if_blank=0),
        pallets=order.pallets if order.pallets * MILLIONTHS < NEVER else NEVER,
        weight=counted(order.weight_kg, PARTS_OF_A_KG, if_blank=UNKNOWN_WEIGHT),
        volume=counted(order.volume_cm3, MILLIONTHS, if_blank=0),
    )


def is_too_large(load: Sequence[int]) -> bool:
    return NEVER in load


def priced_load(order: Order, in_use: MeasuresInUse) -> tuple[int, ...]:
    """The order's load, with zero for each measure that changes no price.

    Orders that differ only in such measures then share one search. A measure that is too large to count is kept, so
    that the order is still refused.
    """
    measures = zip(load_of(order), in_use, strict=True)
    return tuple([size if is_in_use or size == NEVER else 0 for size, is_in_use in measures])


def measures_in_use(services: Sequence[Service]) -> MeasuresInUse:
    """The measures of a load that the tariffs and capacities of these services look at."""
    tariffs = [tariff for service in services for tariff in service.tariffs]
    bases = {tariff.basis for tariff in tariffs}
    tariffs_by_weight = [tariff for tariff in tariffs if depends_on_weight(tariff)]
    return MeasuresInUse(
        units="unit" in bases or any(service.capacity_units is not None for service in services),
        pallets="pallet" in bases or "trip" in bases,
        weight=bool(tariffs_by_weight),
        volume=any(tariff.volumetric_divisor for tariff in tariffs_by_weight),
    )


def depends_on_weight(tariff: Tariff) -> bool:
    """Whether the tariff charges by the kilogram, or applies only within a band of weights."""
    return tariff.basis == "kg" or bool(tariff.min_kg) or tariff.max_kg is not None
