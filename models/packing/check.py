"""Re-prices every packing plan and tests its limits. It shares no code with the solver, on purpose."""

from collections import Counter
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal, localcontext

from .problem import Box, Line, Order, Packed, Plan, Problem, Result


def check(problem: Problem, result: Result) -> dict[str, str]:
    """What is wrong with the plan of each order whose plan is wrong."""
    boxes = {(box.name, box.product): box for box in problem.boxes}
    limits = sorted(((box.available, box.name) for box in problem.boxes if box.available is not None), reverse=True)
    available = {name: count for count, name in limits}
    faults = {}
    for order in problem.orders:
        if fault := next(_faults(order, result.plans.get(order.order_id), boxes, available), None):
            faults[order.order_id] = fault
    return faults


def _faults(
    order: Order, plan: Plan | None, boxes: dict[tuple[str, str], Box], available: dict[str, int]
) -> Iterator[str]:
    if plan is None or bool(plan.boxes) == bool(plan.reason):
        yield "it needs a plan or a reason"
    if plan is None or not plan.boxes:
        return
    lines = {line.product: line for line in order.lines}
    units, used, total = Counter(), Counter(), Decimal(0)
    for packed in plan.boxes:
        box, line = boxes.get((packed.box, packed.product)), lines.get(packed.product)
        if box is None or line is None:
            yield f"{packed.box} holds a product that it does not take, or that was not ordered"
            return
        if packed.count < 1 or not max(box.min_units, 1) <= packed.units <= box.max_units:
            yield f"{packed.box} holds too few or too many units"
        if box.max_gross_kg is not None and (
            line.weight_kg is None or line.weight_kg * packed.units > (box.max_gross_kg - box.tare_kg) * line.units
        ):
            yield f"{packed.box} is over its weight limit"
        shipping = _shipping(order, box, line, packed) if box.rated else Decimal(0)
        if shipping is None or packed.cost != _cents(box.cost) + shipping:
            yield f"{packed.box} is priced wrongly"
        units[packed.product] += packed.units * packed.count
        used[packed.box] += packed.count
        total += packed.cost * packed.count
    if units != {product: line.units for product, line in lines.items()}:
        yield "the boxes do not hold exactly the units ordered"
    if any(count > available.get(name, count) for name, count in used.items()):
        yield "more boxes are used than are available"
    if total != plan.cost:
        yield "the cost is not the sum of the boxes"


def _cents(amount: Decimal) -> Decimal:
    return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)


def _shipping(order: Order, box: Box, line: Line, packed: Packed) -> Decimal | None:
    """None unless the box goes with the right carrier."""
    offers = []
    with localcontext(prec=60):
        for rate in order.rates:
            t, count = rate.tariff, {"shipment": 1, "unit": packed.units}.get(rate.tariff.basis)
            if t.basis == "kg" or t.min_kg or t.max_kg is not None:
                if line.weight_kg is None:
                    continue
                kg = box.tare_kg + Decimal(line.weight_kg) * packed.units / line.units
                kg = max(kg, box.volume_cm3 / t.volumetric_divisor) if t.volumetric_divisor else kg
                if (t.max_kg is not None and kg > t.max_kg) or (t.basis != "kg" and kg < (t.min_kg or 0)):
                    continue
                count = max(kg, t.min_kg or 0) if t.basis == "kg" else count
            if count is not None:
                charge = round(max(t.rate * count, t.minimum_charge) * t.exchange_rate, 30)
                offers.append((rate.rank, _cents(Decimal(charge)), rate.carrier))
    return min(offers)[1] if offers and min(offers)[2] == packed.carrier else None
