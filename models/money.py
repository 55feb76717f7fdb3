"""Exact money. Solvers count in whole cents, and results are Decimal amounts."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

MOST_CENTS = 4 * 10**18
"""A cost stops here, so that it fits 64 bits. That is more than the published tables take, so it is never shown."""
EXACT_DIGITS = 60
"""With this precision, no product of the inputs' decimals is rounded."""
_CENT_PLACES = 2
_TRUSTED_PLACES = 6
"""Inputs are read to six decimal places, so any later digit in a solver's answer is floating-point noise."""


def to_cents(amount: Decimal) -> int:
    """Returns the amount in whole cents, rounded half up as on an invoice."""
    cents = Decimal(amount).scaleb(_CENT_PLACES)
    return int(cents.to_integral_value(ROUND_HALF_UP))


def from_cents(cents: int) -> Decimal:
    """Returns whole cents as an exact amount with two decimal places."""
    return Decimal(cents).scaleb(-_CENT_PLACES)


def figure(number: Decimal | float) -> str:
    """Returns a number as it reads in a message, such as 2,400 or 0.125, with at most three decimal places."""
    return f"{number:,.3f}".rstrip("0").rstrip(".")


def nearest_cent(amount: float) -> Decimal:
    """Returns a solver's floating-point amount, rounded half up to cents.

    The noise is removed first. Otherwise a true 1.005 that arrives as 1.00499999 would be rounded down.
    """
    without_noise = Decimal(f"{amount:.{_TRUSTED_PLACES}f}")
    return from_cents(to_cents(without_noise))


def shares(total: Decimal, parts: Sequence[float]) -> list[Decimal]:
    """Splits the total in proportion to the parts, into whole cents that add up to exactly the total.

    Each share is rounded down, and the cents that are left go to the shares that lost most by that. If all the parts
    are zero, the split is even.
    """
    total_cents = to_cents(total)
    sum_of_parts = sum(parts)
    fractions = [part / sum_of_parts if sum_of_parts else 1 / len(parts) for part in parts]
    exact_cents = [total_cents * fraction for fraction in fractions]
    whole_cents = [math.floor(share) for share in exact_cents]

    cents_left = total_cents - sum(whole_cents)
    largest_remainder_first = sorted(range(len(parts)), key=lambda index: whole_cents[index] - exact_cents[index])
    for index in largest_remainder_first[:cents_left]:
        whole_cents[index] += 1
    return [from_cents(cents) for cents in whole_cents]
