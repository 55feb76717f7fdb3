"""Prices a packed box from a rate card, by its chargeable weight."""

import math
from collections.abc import Sequence
from fractions import Fraction

from .problem import Box, Rate


class RateCard:
    """Tariffs by the pallet or the trip price no box."""

    def __init__(self, rates: Sequence[Rate]) -> None:
        self._rows = []
        for rate in (rate for rate in rates if rate.tariff.basis in ("shipment", "unit", "kg")):
            t = rate.tariff
            cents = [Fraction(amount) * Fraction(t.exchange_rate) * 100 for amount in (t.rate, t.minimum_charge)]
            limits = Fraction(t.min_kg or 0), math.inf if t.max_kg is None else Fraction(t.max_kg)
            self._rows.append((rate, *cents, *limits, Fraction(t.volumetric_divisor or 0)))

    def price(self, box: Box, units: int, unit_kg: Fraction | None) -> tuple[int, str] | None:
        """Cents for shipping, and the carrier."""
        gross, offers = None if unit_kg is None else Fraction(box.tare_kg) + unit_kg * units, []
        volume, chargeable = Fraction(box.volume_cm3), {}
        for rate, cents, minimum, least, most, divisor in self._rows:
            count = units if rate.tariff.basis == "unit" else 1
            if (by_kg := rate.tariff.basis == "kg") or least or most < math.inf:
                if gross is None:
                    continue
                if divisor not in chargeable:
                    chargeable[divisor] = max(gross, volume / divisor) if divisor else gross
                if (kg := chargeable[divisor]) > most or (kg < least and not by_kg):
                    continue
                count = max(kg, least) if by_kg else count
            offers.append((rate.rank, math.floor(max(cents * count, minimum) + Fraction(1, 2)), rate.carrier))
        return min(offers)[1:] if offers else None
