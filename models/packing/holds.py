"""Works out what earlier parcels would have saved by waiting for today's, under a discount for boxes sent together."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..money import from_cents, shares, to_cents

Discounts = Mapping[int, Decimal]
"""The discount in percent, by the least number of boxes that earns it."""


class Parcel(NamedTuple):
    """One packed order. The discount applies to its shipping, and not to the cost of the boxes themselves."""

    boxes: int
    shipping_cost: Decimal


def discount_percent(discounts: Discounts, boxes: int) -> Decimal:
    """Returns the discount of the highest tier that so many boxes reach, or zero if they reach none."""
    highest_tier = max((min_boxes for min_boxes in discounts if min_boxes <= boxes), default=0)
    return discounts.get(highest_tier, Decimal(0))


def hold_savings(
    discounts: Discounts, today: Sequence[Parcel], held: Sequence[Parcel], not_held: Sequence[Parcel]
) -> list[Decimal]:
    """Returns each held parcel's share of the saving, in proportion to its shipping, or [] if holding does not pay.

    `held` and `not_held` are the parcels of one earlier day, which already earned a discount by travelling together.
    So the saving is only what the discounts gain when the held parcels move from that day to today.
    """
    if not held or not today:
        return []
    cents_with_hold = _discount_cents(discounts, [*today, *held]) + _discount_cents(discounts, not_held)
    cents_without_hold = _discount_cents(discounts, today) + _discount_cents(discounts, [*held, *not_held])
    if cents_with_hold <= cents_without_hold:
        return []
    saving = from_cents(cents_with_hold - cents_without_hold)
    return shares(saving, [float(parcel.shipping_cost) for parcel in held])


def _discount_cents(discounts: Discounts, parcels: Sequence[Parcel]) -> int:
    """Returns the discount that these parcels earn when they are sent together."""
    boxes = sum(parcel.boxes for parcel in parcels)
    shipping_cost = sum((parcel.shipping_cost for parcel in parcels), Decimal(0))
    return to_cents(shipping_cost * discount_percent(discounts, boxes) / 100)
