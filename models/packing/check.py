"""Re-prices every packing plan and tests its limits.

This checker shares no code with the solver, on purpose: a fault in the solver cannot hide by being repeated here.
"""

from collections import Counter
from decimal import Decimal

from .check_prices import BoxPrices
from .problem import Box, Line, Order, Packed, Plan, Problem, Result


def check(problem: Problem, result: Result) -> dict[str, str]:
    """Returns the first fault in each plan that is wrong, by order_id. It is empty if all the plans are sound.

    Orders that have equal lines, and the very same rates and plan, are checked once.
    """
    boxes = {(box.name, box.product): box for box in problem.boxes}
    available = _available_by_name(problem.boxes)
    prices = BoxPrices()
    known_faults: dict[tuple[tuple[Line, ...], int, int], str] = {}
    faults = {}
    for order in problem.orders:
        plan = result.plans.get(order.order_id)
        key = (order.lines, id(order.rates), id(plan))
        fault = known_faults.get(key)
        if fault is None:
            fault = _plan_fault(order, plan, boxes, available, prices) or ""
            known_faults[key] = fault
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
    order: Order, plan: Plan | None, boxes: dict[tuple[str, str], Box], available: dict[str, int], prices: BoxPrices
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
        fault = _box_fault(order, line, box, packed, prices)
        if fault:
            return fault
    return _totals_fault(order, plan, available)


def _box_fault(order: Order, line: Line, box: Box, packed: Packed, prices: BoxPrices) -> str | None:
    """Returns what is wrong with the fill, the weight or the price of a packed box, or None if nothing is."""
    if packed.count < 1 or not max(box.min_units, 1) <= packed.units <= box.max_units:
        return f"{packed.box} holds too few or too many units"
    if not _is_within_weight_limit(line, box, packed.units):
        return f"{packed.box} is over its weight limit"
    if not prices.is_right(order.rates, line, box, packed):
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
