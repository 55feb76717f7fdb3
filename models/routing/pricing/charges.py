"""Works out what each service charges for a load. A large night does this for thousands of services for every order."""

import math
from typing import NamedTuple

import numpy as np

from ...rating.tariffs import BASES
from ..kernels import NEVER, Ints, Record, inlined, lean_kernel
from .loads import MILLIONTHS, PARTS_OF_A_KG, Load
from .rate_table import Rates

NO_RATE = -1
"""The price of a service none of whose tariffs applies to the load."""
TOO_BIG = -2
"""The price of a service whose capacity the load exceeds."""
MAX_CENTS = 10**13
"""A dearer leg is not offered. Below this, `_rounded_cents` is exact and no sum overflows."""

_FLOAT_ERROR = 2.0**-49
"""A safe limit on the relative error of a charge in floating point, which is a few roundings of 2**-53 each."""

_PER_SHIPMENT = BASES.index("shipment")
_PER_UNIT = BASES.index("unit")
_PER_PALLET = BASES.index("pallet")
_PER_TRIP = BASES.index("trip")
_PER_KG = BASES.index("kg")


class _Quantity(NamedTuple):
    """A number of kilograms, units, pallets or trips, as an exact fraction."""

    numerator: int
    denominator: int


def prices_of(rates: Rates, load_row: Ints) -> Ints:
    """The price of this load on every service."""
    prices = np.empty(len(rates.capacity), np.int64)
    price_services(rates, load_row, 0, prices)
    return prices


@lean_kernel
def price_services(rates: Rates, load_row: Ints, first_service: int, prices: Ints) -> None:
    """Fills `prices` for the services from `first_service` on.

    Each price is the cents of the service's cheapest tariff that applies, or else NO_RATE or TOO_BIG.
    """
    load = Load(units=load_row[0], pallets=load_row[1], weight=load_row[2], volume=load_row[3])
    for place in range(len(prices)):
        service = first_service + place
        cheapest = NEVER
        for tariff in range(rates.first_tariff[service], rates.first_tariff[service + 1]):
            cheapest = min(cheapest, _charge(rates.tariffs[tariff], load))
        if load.units > rates.capacity[service]:
            prices[place] = TOO_BIG
        elif cheapest > MAX_CENTS:
            prices[place] = NO_RATE
        else:
            prices[place] = cheapest


@inlined
def _charge(tariff: Record, load: Load) -> int:
    """The cents that this tariff charges for the load, or NEVER if the weight is unknown or outside its band.

    A rate per kilogram also takes a load that is lighter than its band, and charges for the band's least weight.
    """
    kilograms = _Quantity(load.weight, PARTS_OF_A_KG)
    if tariff.basis == _PER_KG or tariff.min_weight > 0 or tariff.max_weight < NEVER:
        if load.weight < 0:
            return NEVER
        kilograms = _chargeable_kilograms(tariff, load)
        chargeable = kilograms.numerator / kilograms.denominator
        if tariff.max_weight < NEVER and chargeable > tariff.max_weight / PARTS_OF_A_KG:
            return NEVER
        if chargeable < tariff.min_weight / PARTS_OF_A_KG:
            if tariff.basis != _PER_KG:
                return NEVER
            kilograms = _Quantity(tariff.min_weight, PARTS_OF_A_KG)
    quantity = _charged_quantity(tariff, load, kilograms)
    return max(_rounded_cents(tariff, quantity), tariff.minimum_cents)


@inlined
def _chargeable_kilograms(tariff: Record, load: Load) -> _Quantity:
    """The load's real weight, or its volumetric weight if the tariff has a divisor and that weight is greater."""
    if tariff.volumetric_divisor > 0 and load.volume / tariff.volumetric_divisor > load.weight / PARTS_OF_A_KG:
        return _Quantity(load.volume, tariff.volumetric_divisor)
    return _Quantity(load.weight, PARTS_OF_A_KG)


@inlined
def _charged_quantity(tariff: Record, load: Load, kilograms: _Quantity) -> _Quantity:
    """The quantity that the tariff's rate is multiplied by, according to its basis."""
    if tariff.basis == _PER_SHIPMENT:
        return _Quantity(1, 1)
    if tariff.basis == _PER_UNIT:
        return _Quantity(load.units, MILLIONTHS)
    if tariff.basis == _PER_PALLET:
        return _Quantity(load.pallets, 1)
    if tariff.basis == _PER_TRIP:
        trips_rounded_up = -(-load.pallets * MILLIONTHS // tariff.pallets_per_trip)
        return _Quantity(trips_rounded_up, 1)
    return kilograms


@inlined
def _rounded_cents(tariff: Record, quantity: _Quantity) -> int:
    """The tariff's rate times the quantity, rounded half up to a cent, or NEVER if that is above MAX_CENTS.

    Floating point decides, unless the charge is within rounding error of a half cent. The exact difference from that
    half is then small, so arithmetic modulo 2**64 gives its sign although its two terms overflow.
    """
    cents_plus_half = tariff.cents * quantity.numerator / quantity.denominator + 0.5
    if cents_plus_half > MAX_CENTS:
        return NEVER
    rounded_up = math.floor(cents_plus_half + 0.5)
    if abs(cents_plus_half - rounded_up) > cents_plus_half * _FLOAT_ERROR:
        return math.floor(cents_plus_half)
    # The charge and the half cent, both multiplied by twice the two denominators.
    charge = np.uint64(2) * np.uint64(tariff.numerator) * np.uint64(quantity.numerator)
    half_cent = np.uint64(2 * rounded_up - 1) * np.uint64(tariff.denominator) * np.uint64(quantity.denominator)
    return rounded_up if np.int64(charge - half_cent) >= 0 else rounded_up - 1
