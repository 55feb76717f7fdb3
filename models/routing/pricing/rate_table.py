"""Lays out the tariffs of all services as one array of records, in the result's currency."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...rating.tariffs import BASES, Tariff
from ..kernels import NEVER, Ints, Records, ints
from ..problem import Service
from .loads import MILLIONTHS, PARTS_OF_A_KG, counted


class _TariffRecord(NamedTuple):
    """A tariff in the units of a `Load`."""

    basis: int  # Its place in BASES.
    minimum_cents: int
    min_weight: int
    max_weight: int
    volumetric_divisor: int  # In millionths, or 0 if volume does not count.
    pallets_per_trip: int  # In millionths.
    cents: float  # The rate in cents, as near as floating point can hold it.
    numerator: int  # The same rate as an exact fraction. Both terms are modulo 2**64.
    denominator: int


_TARIFF_RECORD = np.dtype(
    [(field, np.float64 if field == "cents" else np.int64) for field in _TariffRecord._fields], align=True
)


class Rates(NamedTuple):
    """The tariffs of service n are tariffs[first_tariff[n] : first_tariff[n + 1]]."""

    first_tariff: Ints
    tariffs: Records
    capacity: Ints  # By service, in millionths of a unit.


def build_rates(services: Sequence[Service]) -> Rates:
    """The tariffs and capacities of these services, in the form that the compiled pricer reads."""
    tariff_counts = [len(service.tariffs) for service in services]
    records = [_record_of(tariff) for service in services for tariff in service.tariffs]
    return Rates(
        first_tariff=np.cumsum([0, *tariff_counts], dtype=np.int64),
        tariffs=np.array(records, _TARIFF_RECORD),
        capacity=ints(counted(service.capacity_units, MILLIONTHS, if_blank=NEVER) for service in services),
    )


@lru_cache(maxsize=65536)
def _record_of(tariff: Tariff) -> _TariffRecord:
    """The tariff as a record. It is cached because fractions are slow, and a backfill meets each tariff every day."""
    cents_per_currency_unit = Fraction(tariff.exchange_rate) * 100
    cents = Fraction(tariff.rate) * cents_per_currency_unit
    least_weight_charge = Fraction(tariff.rate) * Fraction(tariff.min_kg or 0) if tariff.basis == "kg" else 0
    minimum_cents = math.floor(
        max(Fraction(tariff.minimum_charge), least_weight_charge) * cents_per_currency_unit + Fraction(1, 2)
    )
    return _TariffRecord(
        basis=BASES.index(tariff.basis),
        minimum_cents=min(minimum_cents, NEVER),
        min_weight=counted(tariff.min_kg, PARTS_OF_A_KG, if_blank=0),
        max_weight=counted(tariff.max_kg, PARTS_OF_A_KG, if_blank=NEVER),
        volumetric_divisor=counted(tariff.volumetric_divisor, MILLIONTHS, if_blank=0),
        pallets_per_trip=counted(tariff.pallets_per_trip, MILLIONTHS, if_blank=0),
        cents=float(cents),
        numerator=_wrapped_to_64_bits(cents.numerator),
        denominator=_wrapped_to_64_bits(cents.denominator),
    )


def _wrapped_to_64_bits(number: int) -> int:
    """The signed 64-bit integer that equals this number modulo 2**64."""
    return (number + 2**63) % 2**64 - 2**63
