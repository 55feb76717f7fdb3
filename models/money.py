"""Solvers count in whole cents."""

from decimal import ROUND_HALF_UP, Decimal


def to_cents(amount: Decimal) -> int:
    return int(Decimal(amount).scaleb(2).to_integral_value(ROUND_HALF_UP))


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def figure(number: Decimal | float) -> str:
    """A number as it reads in a sentence: 2,400 or 0.125."""
    return f"{number:,.3f}".rstrip("0").rstrip(".")
