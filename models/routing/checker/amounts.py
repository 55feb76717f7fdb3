"""The checker's own arithmetic of money, so that a fault in the solver's cannot hide itself."""

from decimal import ROUND_HALF_UP, Decimal

EXACT_DIGITS = 60
"""With this precision, no product of the inputs' decimals is rounded."""


def rounded_cents(amount: Decimal) -> int:
    """The amount in whole cents, rounded half up."""
    return int((Decimal(amount) * 100).to_integral_value(ROUND_HALF_UP))
