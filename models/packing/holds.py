"""Works out what earlier parcels would have saved by waiting for today's, under a discount for boxes sent together."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..money import from_cents, shares, to_cents
from .problem import Packed

Discounts = Mapping[int, Decimal]
"""The discount in percent, by the least number of boxes that earns it."""


class Parcel(NamedTuple):
    """One packed order. `shipping_cost` is the part of its cost that a discount applies to."""

    boxes: int
    shipping_cost: Decimal


def undiscounted_surcharges(packed: Packed) -> Decimal:
    """Returns the part of one box's shipping that no discount lowers.

    A discount is on the freight, so a plain percentage of the freight falls with it. Other surcharges stay as they are.
    """
    total = Decimal(0)
    for charge in packed.charges:
        tariff = charge.tariff
        is_plain_percentage = tariff.basis == "percent" and not (tariff.minimum_charge or tariff.base_charge)
        if not tariff.is_freight and not is_plain_percentage:
            total += charge.amount
    return total


def discount_percent(discounts: Discounts, boxes: int) -> Decimal:
    """Returns the discount of the highest tier that so many boxes reach, or zero if they reach none."""
    highest_tier = max((min_boxes for min_boxes in discounts if min_boxes <= boxes), default=0)
    return discounts.get(highest_tier, Decimal(0))


def hold_gain(discounts: Discounts, today: Parcel, held: Parcel, not_held: Parcel) -> int:
    """Returns the cents that holding gains, or 0 if it does not pay. Each argument is some parcels added up.

    `held` and `not_held` are the parcels of one earlier day, which already earned a discount by travelling together.
    So the gain is only what the discounts rise by when the held parcels move from that day to today. A cent that
    comes only from rounding each day's discount is no gain.
    """
    if not held.boxes or not today.boxes:
        return 0
    with_hold = (_discount(discounts, _together([today, held])), _discount(discounts, not_held))
    without_hold = (_discount(discounts, today), _discount(discounts, _together([held, not_held])))
    if sum(with_hold) <= sum(without_hold):
        return 0
    return max(sum(map(to_cents, with_hold)) - sum(map(to_cents, without_hold)), 0)


def hold_savings(
    discounts: Discounts, today: Sequence[Parcel], held: Sequence[Parcel], not_held: Sequence[Parcel]
) -> list[Decimal]:
    """Returns each held parcel's share of the gain, in proportion to its shipping, or [] if holding does not pay."""
    cents = hold_gain(discounts, _together(today), _together(held), _together(not_held))
    if not cents:
        return []
    return shares(from_cents(cents), [float(parcel.shipping_cost) for parcel in held])


def _together(parcels: Sequence[Parcel]) -> Parcel:
    boxes = sum(parcel.boxes for parcel in parcels)
    return Parcel(boxes, sum((parcel.shipping_cost for parcel in parcels), Decimal(0)))


def _discount(discounts: Discounts, parcel: Parcel) -> Decimal:
    """Returns the discount that these boxes earn when they are sent together, before it is rounded."""
    return parcel.shipping_cost * discount_percent(discounts, parcel.boxes) / 100
