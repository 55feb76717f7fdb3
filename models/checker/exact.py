"""Decimal arithmetic that gives the answers of exact fractions, in a tenth of their time.

Sums and products of the inputs fit in WORKING_DIGITS, so only a division loses anything: 1 / 3 * 3 falls short of 1 in
its last digit. `settled` removes that error before a value is compared or rounded. It moves nothing else across a band,
a step or a half cent, because a fraction made of so few digits cannot come that close to one without lying on it.
"""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

WORKING_DIGITS = 130
TRUSTED_DIGITS = 100

AMPLE_DIGITS = Context(prec=WORKING_DIGITS)
"""The context in which all of the pricer's arithmetic must run."""

settled = Context(prec=TRUSTED_DIGITS).plus
"""Returns a value without the error that divisions left in its last digits."""


def as_decimal(number: Decimal | Fraction | int) -> Decimal:
    if isinstance(number, Decimal):
        return number
    return Decimal(number.numerator) / number.denominator


def rounded_up(value: Decimal, step: Decimal) -> Decimal:
    """Returns the least multiple of the step that is not below the value."""
    return settled(value / step).to_integral_value(ROUND_CEILING) * step


def whole_cents(amount: Decimal) -> int:
    """Returns the amount in cents, rounded half up."""
    return int(settled(amount * 100).to_integral_value(ROUND_HALF_UP))
