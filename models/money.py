"""Solvers count in whole cents."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal


def to_cents(amount: Decimal) -> int:
    return int(Decimal(amount).scaleb(2).to_integral_value(ROUND_HALF_UP))


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def figure(number: Decimal | float) -> str:
    """A number as it reads in a sentence: 2,400 or 0.125."""
    return f"{number:,.3f}".rstrip("0").rstrip(".")


def nearest_cent(amount: float) -> Decimal:
    """Rounded half up, once a solver's noise is gone."""
    return from_cents(to_cents(Decimal(f"{amount:.6f}")))


def shares(total: Decimal, parts: Sequence[float]) -> list[Decimal]:
    """The total in whole cents, in proportion to the parts. The largest remainders get the cents that are left."""
    cents, whole = to_cents(total), sum(parts)
    exact = [cents * (part / whole if whole else 1 / len(parts)) for part in parts]
    floors = [math.floor(share) for share in exact]
    for index in sorted(range(len(parts)), key=lambda i: floors[i] - exact[i])[: cents - sum(floors)]:
        floors[index] += 1
    return list(map(from_cents, floors))
