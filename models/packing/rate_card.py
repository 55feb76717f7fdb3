"""Prices the shipping of one packed box from a lane's rates. All sums are exact fractions until the last rounding."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .problem import Box, Rate

_BOX_BASES = ("shipment", "unit", "kg")
"""The bases on which a box can be priced. Tariffs by the pallet or the trip do not apply to parcels."""
_HALF_A_CENT = Fraction(1, 2)


class Offer(NamedTuple):
    """A carrier's charge for one box. The fields are in order of preference, so the least offer is the best."""

    rank: int
    cents: int
    carrier: str
    is_untimed: bool
    transit_minutes: int | None


class _ExactRate:
    """A rate whose amounts are fractions of a cent in the plan's currency. They are converted once, for all boxes."""

    def __init__(self, rate: Rate) -> None:
        tariff = rate.tariff
        cents_per_currency_unit = Fraction(tariff.exchange_rate) * 100
        self.carrier = rate.carrier
        self.rank = rate.rank
        self.transit_minutes = rate.transit_minutes
        self.basis = tariff.basis
        self.rate_cents = Fraction(tariff.rate) * cents_per_currency_unit
        self.minimum_cents = Fraction(tariff.minimum_charge) * cents_per_currency_unit
        self.min_kg = Fraction(tariff.min_kg or 0)
        self.max_kg = None if tariff.max_kg is None else Fraction(tariff.max_kg)
        self.volumetric_divisor = Fraction(tariff.volumetric_divisor or 0)
        self.depends_on_weight = self.basis == "kg" or bool(self.min_kg) or self.max_kg is not None

    def chargeable_kg(self, gross_kg: Fraction, volume_cm3: Fraction) -> Fraction:
        """Returns the weight that the carrier bills: the real one, or the volumetric one if that is greater."""
        if not self.volumetric_divisor:
            return gross_kg
        return max(gross_kg, volume_cm3 / self.volumetric_divisor)

    def billed_quantity(self, units: int, chargeable_kg: Fraction | None) -> Fraction | int | None:
        """Returns the kg, units or shipments that the rate is multiplied by, or None if the rate does not apply.

        A rate by the kg takes a box that is below its weight band, and bills it as if it weighed `min_kg`.
        """
        if self.depends_on_weight:
            if chargeable_kg is None:
                return None
            if self.max_kg is not None and chargeable_kg > self.max_kg:
                return None
            if self.basis == "kg":
                return max(chargeable_kg, self.min_kg)
            if chargeable_kg < self.min_kg:
                return None
        return units if self.basis == "unit" else 1

    def offer(self, billed_quantity: Fraction | int) -> Offer:
        """Returns the charge for this quantity, raised to the minimum charge and rounded half up to cents."""
        exact_cents = max(self.rate_cents * billed_quantity, self.minimum_cents)
        cents = math.floor(exact_cents + _HALF_A_CENT)
        return Offer(self.rank, cents, self.carrier, self.transit_minutes is None, self.transit_minutes)


class RateCard:
    """The rates of all carriers on one lane."""

    def __init__(self, rates: Sequence[Rate]) -> None:
        """Groups the rates by volumetric divisor, so that a box's chargeable weight is worked out once for a group."""
        self._rates_by_divisor: dict[Fraction, list[_ExactRate]] = {}
        for rate in rates:
            if rate.tariff.basis in _BOX_BASES:
                exact_rate = _ExactRate(rate)
                self._rates_by_divisor.setdefault(exact_rate.volumetric_divisor, []).append(exact_rate)

    def best_offer(self, box: Box, units: int, unit_kg: Fraction | None) -> Offer | None:
        """Returns the cheapest offer of the best-ranked carrier that takes this box, or None if no rate applies."""
        gross_kg = None if unit_kg is None else Fraction(box.tare_kg) + unit_kg * units
        volume_cm3 = Fraction(box.volume_cm3)
        offers = []
        for rates in self._rates_by_divisor.values():
            chargeable_kg = None if gross_kg is None else rates[0].chargeable_kg(gross_kg, volume_cm3)
            for rate in rates:
                quantity = rate.billed_quantity(units, chargeable_kg)
                if quantity is not None:
                    offers.append(rate.offer(quantity))
        return min(offers, default=None)
