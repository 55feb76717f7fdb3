"""Packs a day's orders."""

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ..money import figure, from_cents
from ..solving.process import SolverError, stream
from . import dynamic
from .options import Catalogue, Choice, Options
from .problem import Line, Packed, Plan, Problem, Result, Settings
from .rates import RateCard
from .rules import box_types, rule_costs

MAX_UNITS = 1_000_000

Sized = Sequence[tuple[Options, int]]


def solve(problem: Problem, settings: Settings | None = None) -> Result:
    """The cheapest boxes for each order, or the reason why it cannot be packed."""
    settings, catalogue = settings or Settings(), Catalogue(problem.boxes)
    plans = {}
    keys = [(order.lines, catalogue.card(order.rates)) for order in problem.orders]
    for key in dict.fromkeys(keys):
        started = time.perf_counter()
        plans[key] = replace(_plan(*key, catalogue, settings), seconds=time.perf_counter() - started)
    return Result(plans={order.order_id: plans[key] for order, key in zip(problem.orders, keys, strict=True)})


def _plan(lines: Sequence[Line], card: RateCard, catalogue: Catalogue, settings: Settings) -> Plan:
    if sum(line.units for line in lines) > MAX_UNITS:
        reason = f"a parcel order may hold up to {MAX_UNITS:,} units: split it, or set its handling to route"
        return Plan(status="infeasible", method=settings.method, reason=reason)
    sized = [(catalogue.options(line, card), line.units) for line in lines]
    if all(options for options, _ in sized) and not (
        settings.method == "dynamic" and all(dynamic.fits(*line) for line in sized)
    ):
        return _by_model(lines, sized, catalogue, settings)
    choices = [choice for line in sized if line[0] and dynamic.fits(*line) and (choice := dynamic.cheapest(*line))]
    if len(choices) < len(lines):
        return Plan(status="infeasible", method=settings.method, reason=_reason(lines, sized, catalogue))
    used: Counter[str] = Counter()
    for (options, _), choice in zip(sized, choices, strict=True):
        for option, (count, _) in zip(options, choice, strict=True):
            used[option.box] += count
    if any(count > catalogue.available.get(box, count) for box, count in used.items()):
        return _by_model(lines, sized, catalogue, settings)
    plan = _packed(lines, sized, choices, catalogue, "dynamic")
    return replace(plan, bound=plan.cost)


def _by_model(lines: Sequence[Line], sized: Sized, catalogue: Catalogue, settings: Settings) -> Plan:
    seconds = settings.time_limit_seconds
    try:
        answers = list(stream(f"{__package__}.model:solve_order", (sized, settings.solver, seconds), seconds))
    except SolverError as error:
        return Plan(status="failed", method="milp", reason=f"the solver failed: {error}")
    if not answers or answers[0][0].status == "stopped":
        reason = f"no packing was found within {figure(seconds)} s: raise packing.time_limit_seconds"
        return Plan(status="failed", method="milp", reason=reason)
    outcome, choices = answers[0]
    if outcome.status == "infeasible":
        return Plan(status="infeasible", method="milp", reason=_reason(lines, sized, catalogue))
    plan = _packed(lines, sized, choices, catalogue, "milp")
    bound = min(from_cents(math.ceil(max(outcome.bound or 0, 0) - 0.01)), plan.cost or Decimal(0))
    return replace(plan, bound=bound, status="optimal" if bound == plan.cost else "feasible")


def _packed(lines: Sequence[Line], sized: Sized, choices: Sequence[Choice], catalogue: Catalogue, method: str) -> Plan:
    boxes = []
    for line, (options, _), choice in zip(lines, sized, choices, strict=True):
        for option, (count, units) in zip(options, choice, strict=True):
            for held, alike in _filled(count, units, option.least, option.most):
                tare = catalogue.by_product[line.product][option.box].tare_kg
                gross = None if line.weight_kg is None else tare + Decimal(line.weight_kg) * held / line.units
                cost = from_cents(option.cents)
                boxes.append(
                    Packed(
                        box=option.box,
                        product=line.product,
                        units=held,
                        count=alike,
                        gross_kg=gross,
                        cost=cost,
                        carrier=option.carrier,
                    )
                )
    total = sum((box.cost * box.count for box in boxes), Decimal(0))
    return Plan(status="optimal", method=method, boxes=tuple(boxes), cost=total, rules=rule_costs(sized))


def _filled(count: int, units: int, least: int, most: int) -> Iterator[tuple[int, int]]:
    """Units in a box and how many such boxes: as many full ones as can be, then one part full, then the emptiest."""
    full, extra = divmod(units - count * least, most - least) if most > least else (count, 0)
    groups = ((most, full), (least + extra, int(extra > 0)), (least, count - full - (extra > 0)))
    return (group for group in groups if group[1] > 0)


def _reason(lines: Sequence[Line], sized: Sized, catalogue: Catalogue) -> str:
    for line, (options, units) in zip(lines, sized, strict=True):
        boxes = catalogue.by_product[line.product].values()
        if not boxes:
            return f"no box takes {line.product}: add one to boxes"
        if options and not (dynamic.fits(options, units) and dynamic.cheapest(options, units) is None):
            continue
        if line.weight_kg is None and any(box.max_gross_kg is not None for box in boxes):
            return f"the boxes for {line.product} have a weight limit: give weight_kg for the product or the order"
        if not options and any(box.rated for box in boxes):
            return (
                f"no box of {line.product} has a price: give the order an origin and destination that have a parcel "
                "tariff for its weight, or give the box a shipping_cost"
            )
        if not options:
            return f"{line.product} is too heavy for every box's max_gross_kg"
        if dynamic.cheapest(tuple(option._replace(available=None) for option in options), units):
            return f"too few boxes are available for {units:,} units of {line.product}"
        ranges = ", ".join(dict.fromkeys(f"{kind.least} to {kind.most}" for kind in reversed(box_types(options))))
        return f"no mix of boxes holds exactly {units:,} units of {line.product}: they take {ranges}"
    return f"too few boxes are available, or none fit, for {' and '.join(line.product for line in lines)} together"
