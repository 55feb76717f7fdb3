"""Transit times as a scenario changes them."""

from decimal import ROUND_HALF_UP, Decimal


def stretched_minutes(minutes: int, transit_factor: Decimal) -> int:
    """A transit time under the scenario's factor, to the nearest minute."""
    return int((minutes * transit_factor).to_integral_value(ROUND_HALF_UP))
