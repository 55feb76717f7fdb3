"""What earlier parcels would have saved by waiting for today's, under a discount for boxes sent together."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..money import from_cents, shares, to_cents


class Parcel(NamedTuple):
    boxes: int
    shipping: Decimal


def discount(discounts: Mapping[int, Decimal], boxes: int) -> Decimal:
    """In percent, by the greatest count of boxes that is reached."""
    return discounts.get(max((count for count in discounts if count <= boxes), default=0), Decimal(0))


def savings(
    discounts: Mapping[int, Decimal], today: Sequence[Parcel], held: Sequence[Parcel], not_held: Sequence[Parcel]
) -> list[Decimal]:
    """Each held parcel's share, by its shipping cost, or nothing if holding does not pay.

    The parcels of one day already travel together, so only what the discount gains on that is a saving.
    """

    def earned(*parcels: Parcel) -> int:
        percent = discount(discounts, sum(parcel.boxes for parcel in parcels))
        return to_cents(sum((parcel.shipping for parcel in parcels), Decimal(0)) * percent / 100)

    gain = earned(*today, *held) + earned(*not_held) - earned(*today) - earned(*held, *not_held)
    return shares(from_cents(gain), [float(parcel.shipping) for parcel in held]) if gain > 0 and held and today else []
