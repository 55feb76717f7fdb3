"""Re-prices every packing plan and tests its limits.

This checker shares no code with the solver, on purpose: a fault in the solver cannot hide by being repeated here.
"""

from collections import Counter
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import NamedTuple

from ..rating.tariffs import Tariff
from .problem import Box, Line, Order, Packed, Plan, Problem, Result

_CENT = Decimal("0.01")
_WORKING_DIGITS = 60
_TRUSTED_PLACES = 30
"""Weights such as a third of a kg never end in decimals. So charges are worked out to many digits and then cut to
fewer places, which lets a charge of exactly half a cent be rounded up, as it should be."""


class _Offer(NamedTuple):
    """A carrier's charge for one box. The fields are in order of preference, so the least offer is the best."""

    rank: int
    charge: Decimal
    carrier: str
    is_untimed: bool
    transit_minutes: int | None


def check(problem: Problem, result: Result) -> dict[str, str]:
    """Returns the first fault in each plan that is wrong, by order_id. It is empty if all the plans are sound."""
    boxes = {(box.name, box.product): box for box in problem.boxes}
    available = _available_by_name(problem.boxes)
    faults = {}
    for order in problem.orders:
        fault = _plan_fault(order, result.plans.get(order.order_id), boxes, available)
        if fault:
            faults[order.order_id] = fault
    return faults


def _available_by_name(boxes: tuple[Box, ...]) -> dict[str, int]:
    """Returns how many boxes of each limited type an order may use. Where a type's rows differ, the least applies."""
    limits: dict[str, list[int]] = {}
    for box in boxes:
        if box.available is not None:
            limits.setdefault(box.name, []).append(box.available)
    return {name: min(counts) for name, counts in limits.items()}


def _plan_fault(
    order: Order, plan: Plan | None, boxes: dict[tuple[str, str], Box], available: dict[str, int]
) -> str | None:
    """Returns the first fault in an order's plan, or None. A plan must have either boxes or a reason, and not both."""
    if plan is None or bool(plan.boxes) == bool(plan.reason):
        return "it needs a plan or a reason"
    if not plan.boxes:
        return None
    lines = {line.product: line for line in order.lines}
    for packed in plan.boxes:
        box = boxes.get((packed.box, packed.product))
        line = lines.get(packed.product)
        if box is None or line is None:
            return f"{packed.box} holds a product that it does not take, or that was not ordered"
        fault = _box_fault(order, line, box, packed)
        if fault:
            return fault
    return _totals_fault(order, plan, available)


def _box_fault(order: Order, line: Line, box: Box, packed: Packed) -> str | None:
    """Returns what is wrong with the fill, the weight or the price of a packed box, or None if nothing is."""
    if packed.count < 1 or not max(box.min_units, 1) <= packed.units <= box.max_units:
        return f"{packed.box} holds too few or too many units"
    if not _is_within_weight_limit(line, box, packed.units):
        return f"{packed.box} is over its weight limit"
    if not _is_priced_rightly(order, line, box, packed):
        return f"{packed.box} is priced wrongly"
    return None


def _totals_fault(order: Order, plan: Plan, available: dict[str, int]) -> str | None:
    """Returns what is wrong with the plan's total units, boxes or cost, or None if all three add up."""
    units_packed: Counter[str] = Counter()
    boxes_used: Counter[str] = Counter()
    cost = Decimal(0)
    for packed in plan.boxes:
        units_packed[packed.product] += packed.units * packed.count
        boxes_used[packed.box] += packed.count
        cost += packed.cost * packed.count
    if units_packed != {line.product: line.units for line in order.lines}:
        return "the boxes do not hold exactly the units ordered"
    if any(count > available.get(name, count) for name, count in boxes_used.items()):
        return "more boxes are used than are available"
    if cost != plan.cost:
        return "the cost is not the sum of the boxes"
    return None


def _is_within_weight_limit(line: Line, box: Box, units: int) -> bool:
    """Whether so many of the line's units are known to keep the box within its limit.

    Both sides are multiplied by the line's units, which avoids a division that would not be exact.
    """
    if box.max_gross_kg is None:
        return True
    if line.weight_kg is None:
        return False
    return line.weight_kg * units <= (box.max_gross_kg - box.tare_kg) * line.units


def _is_priced_rightly(order: Order, line: Line, box: Box, packed: Packed) -> bool:
    """Whether the packed box has the right cost and, if it is priced from rates, the right carrier and transit."""
    box_cost = _rounded_to_cents(box.cost)
    if not box.rated:
        return packed.cost == box_cost
    offer = _best_offer(order, line, box, packed.units)
    if offer is None:
        return False
    if packed.transit_minutes not in (None, offer.transit_minutes):
        return False
    return packed.carrier == offer.carrier and packed.cost == box_cost + offer.charge


def _best_offer(order: Order, line: Line, box: Box, units: int) -> _Offer | None:
    """Returns the cheapest offer of the best-ranked carrier that takes the box, or None if no rate applies."""
    offers = []
    with localcontext(prec=_WORKING_DIGITS):
        for rate in order.rates:
            tariff = rate.tariff
            quantity = _billed_quantity(tariff, line, box, units)
            if quantity is not None:
                charge = max(tariff.rate * quantity, tariff.minimum_charge) * tariff.exchange_rate
                charge = _rounded_to_cents(round(charge, _TRUSTED_PLACES))
                offers.append(
                    _Offer(rate.rank, charge, rate.carrier, rate.transit_minutes is None, rate.transit_minutes)
                )
    return min(offers, default=None)


def _billed_quantity(tariff: Tariff, line: Line, box: Box, units: int) -> Decimal | int | None:
    """Returns the kg, units or shipments that the tariff bills for a box, or None if the tariff does not apply.

    A tariff by the kg bills a box below its weight band at `min_kg`. Any other tariff applies only within its band.
    """
    min_kg = tariff.min_kg or 0
    if tariff.basis == "kg" or min_kg or tariff.max_kg is not None:
        kg = _chargeable_kg(tariff, line, box, units)
        if kg is None:
            return None
        if tariff.max_kg is not None and kg > tariff.max_kg:
            return None
        if tariff.basis == "kg":
            return max(kg, min_kg)
        if kg < min_kg:
            return None
    return {"shipment": 1, "unit": units}.get(tariff.basis)


def _chargeable_kg(tariff: Tariff, line: Line, box: Box, units: int) -> Decimal | None:
    """Returns the greater of the box's real and volumetric weights, or None if the line's weight is unknown."""
    if line.weight_kg is None:
        return None
    gross_kg = box.tare_kg + Decimal(line.weight_kg) * units / line.units
    if not tariff.volumetric_divisor:
        return gross_kg
    return max(gross_kg, box.volume_cm3 / tariff.volumetric_divisor)


def _rounded_to_cents(amount: Decimal) -> Decimal:
    return Decimal(amount).quantize(_CENT, ROUND_HALF_UP)
