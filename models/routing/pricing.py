"""Prices a load on a service, exactly, at the speed of floating point."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..rating.tariffs import BASES, Tariff
from .clock import NEVER, Ints
from .heap import inner
from .network import ints
from .problem import Order, Service

NO_RATE, TOO_BIG = -1, -2
MAX_CENTS = 10**13
"""A dearer leg is not offered. Below this, `_rounded` is exact and no sum overflows."""

MICRO, KG = 10**6, 10**10  # Units and volumes are counted in millionths, and weights in 1/KG of a kilogram.
UNITS, PALLETS, WEIGHT, VOLUME = range(4)
_SHIPMENT, _UNIT, _PALLET, _TRIP, _KG = range(len(BASES))
_COLUMNS = _BASIS, _MINIMUM, _MIN_KG, _MAX_KG, _DIVISOR, _PER_TRIP, _NUMERATOR, _DENOMINATOR = range(8)


class Rates(NamedTuple):
    start: Ints  # By service: its slice of the rows.
    capacity: Ints
    rows: Ints
    cents: NDArray[np.float64]  # By row: cents for each count. The row holds the exact fraction, modulo 2**64.


def _scaled(value: Decimal | None, scale: int, blank: int) -> int:
    return blank if value is None else min(round(value * scale), NEVER)


def load_of(order: Order) -> tuple[int, int, int, int]:
    """An order's size. A measure that is too large to count reads as NEVER."""
    return (
        _scaled(order.units, MICRO, 0),
        NEVER if order.pallets * MICRO >= NEVER else order.pallets,
        _scaled(order.weight_kg, KG, -1),
        _scaled(order.volume_cm3, MICRO, 0),
    )


def measures_in_use(services: Sequence[Service]) -> tuple[bool, bool, bool, bool]:
    """Which measures of a load can change a price. Orders that differ only in the others share one search."""
    tariffs = [tariff for service in services for tariff in service.tariffs]
    bases = {tariff.basis for tariff in tariffs}
    weighed = [tariff for tariff in tariffs if tariff.basis == "kg" or tariff.min_kg or tariff.max_kg is not None]
    units = "unit" in bases or any(service.capacity_units is not None for service in services)
    return units, bool(bases & {"pallet", "trip"}), bool(weighed), any(t.volumetric_divisor for t in weighed)


def build_rates(services: Sequence[Service]) -> Rates:
    tariffs = [tariff for service in services for tariff in service.tariffs]
    compiled = [_compiled(tariff) for tariff in tariffs]
    return Rates(
        start=np.cumsum([0, *(len(service.tariffs) for service in services)], dtype=np.int64),
        capacity=ints(_scaled(service.capacity_units, MICRO, NEVER) for service in services),
        rows=np.array([row for row, _ in compiled], np.int64).reshape(-1, len(_COLUMNS)),
        cents=np.array([cents for _, cents in compiled], np.float64),
    )


@lru_cache(maxsize=65536)
def _compiled(tariff: Tariff) -> tuple[tuple[int, ...], float]:
    exchange = Fraction(tariff.exchange_rate) * 100
    cents = Fraction(tariff.rate) * exchange
    row = (
        BASES.index(tariff.basis),
        min(math.floor(Fraction(tariff.minimum_charge) * exchange + Fraction(1, 2)), NEVER),
        _scaled(tariff.min_kg, KG, 0),
        _scaled(tariff.max_kg, KG, NEVER),
        _scaled(tariff.volumetric_divisor, MICRO, 0),
        _scaled(tariff.pallets_per_trip, MICRO, 0),
        *((part + 2**63) % 2**64 - 2**63 for part in (cents.numerator, cents.denominator)),
    )
    return row, float(cents)


@inner
def _rounded(cents: float, numerator: int, denominator: int, count: int, per: int) -> int:
    """cents * count / per, rounded half up.

    Floating point decides unless the value is within its error of a half. There the exact difference from that half is
    small, so arithmetic modulo 2**64 gives its sign although its terms overflow.
    """
    value = cents * count / per + 0.5
    if value > MAX_CENTS:
        return NEVER
    nearest = math.floor(value + 0.5)
    if abs(value - nearest) > value * 2.0**-49:
        return math.floor(value)
    twice = np.uint64(2) * np.uint64(numerator) * np.uint64(count)
    half = np.uint64(2 * nearest - 1) * np.uint64(denominator) * np.uint64(per)
    return nearest if np.int64(twice - half) >= 0 else nearest - 1


@inner
def price_services(rates: Rates, load: Ints, first: int, prices: Ints) -> None:
    """Fill `prices` for the services from `first` on: the cents of the cheapest tariff, or NO_RATE, or TOO_BIG."""
    start, capacity, rows, cents = rates
    units, pallets, weight, volume = load[UNITS], load[PALLETS], load[WEIGHT], load[VOLUME]
    for service in range(first, first + len(prices)):
        best = NEVER
        for row in range(start[service], start[service + 1]):
            basis, least, most = rows[row, _BASIS], rows[row, _MIN_KG], rows[row, _MAX_KG]
            count, per = weight, KG
            if basis == _KG or least > 0 or most < NEVER:
                if weight < 0:
                    continue
                if rows[row, _DIVISOR] > 0 and volume / rows[row, _DIVISOR] > weight / KG:
                    count, per = volume, rows[row, _DIVISOR]
                if most < NEVER and count / per > most / KG:
                    continue
                if count / per < least / KG:
                    if basis != _KG:
                        continue
                    count, per = least, KG
            if basis == _SHIPMENT:
                count, per = 1, 1
            elif basis == _UNIT:
                count, per = units, MICRO
            elif basis == _PALLET:
                count, per = pallets, 1
            elif basis == _TRIP:
                count, per = -(-pallets * MICRO // rows[row, _PER_TRIP]), 1
            charge = _rounded(cents[row], rows[row, _NUMERATOR], rows[row, _DENOMINATOR], count, per)
            best = min(best, max(charge, rows[row, _MINIMUM]))
        if units > capacity[service]:
            prices[service - first] = TOO_BIG
        else:
            prices[service - first] = best if best <= MAX_CENTS else NO_RATE


def prices_of(rates: Rates, load: Ints) -> Ints:
    prices = np.empty(len(rates.capacity), np.int64)
    price_services(rates, load, 0, prices)
    return prices
